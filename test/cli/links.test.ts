import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../lib/contract/limits.ts';
import { BUCKET_GET } from '../client/faultyProxy.ts';
import { setUp, SIZES } from '../client/setUp.ts';
import { MB, noise, sha256 } from '../fixtures/bytes.ts';
import { openTerminal } from './terminal.ts';

const { stack, proxy, newUser } = await setUp();
const POLL = { timeout: 30_000, interval: 20 };
const SOON = '2131-03-05T18:00:00.000Z';
const LATER = '2132-04-06T09:30:00.000Z';
const SOON_SHOWN = '2131-03-05 18:00';
const LATER_SHOWN = '2132-04-06 09:30';

async function signedIn() {
  const user = await newUser();
  return { ...user, ...openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: user.token }) };
}

/** A user with `notes.txt`, which has one version. */
async function withFile(options = {}) {
  const owner = await signedIn();
  const { fileId } = await owner.client.upload(new File(['one'], 'notes.txt'), options);
  const metadata = () => owner.client.getMetadata(fileId);
  const asGuest = async () => {
    const response = await fetch(`${stack.url}/api/files/${fileId}`);
    return response.ok ? response.text() : response.status;
  };
  return { ...owner, fileId, metadata, asGuest };
}

describe("a link's end", () => {
  test('opens the link of an upload, and deletes nothing', async () => {
    const { strata, json } = await signedIn();

    const { stdout, stderr } = await strata(['upload', '--name', 'a.txt', '--link-expires', SOON], {
      input: 'one',
    });

    expect(await (await fetch(stdout.trim())).text()).toBe('one');
    expect(stderr).toContain(`The link ends on ${SOON_SHOWN}. The file is kept.`);
    expect(await json(['ls'])).toMatchObject([{ linkEndsAt: SOON, expiresAt: null }]);
    expect((await strata(['ls'])).stdout).toMatch(
      new RegExp(`LINK ENDS +DELETED ON.*\\n.* public +${SOON_SHOWN} +never`),
    );
  });

  test('is set by share, which opens the link, and by expire, which does not', async () => {
    const { strata, json, fileId } = await withFile();

    expect(await json(['expire', fileId, SOON, '--link'])).toMatchObject({
      visibility: 'PRIVATE',
      linkExpiresAt: SOON,
      expiresAt: null,
    });
    expect(await json(['share', fileId, '--link-expires', 'never'])).toMatchObject({
      visibility: 'PRIVATE',
      linkExpiresAt: null,
    });
    expect(await json(['share', fileId, '--link-expires', LATER])).toMatchObject({
      visibility: 'PUBLIC',
      linkEndsAt: LATER,
    });
    const { stdout, stderr } = await strata(['expire', fileId, SOON]);

    expect(stdout).toBe(`notes.txt is deleted on ${SOON_SHOWN}.\n`);
    expect(stderr).toContain('the link ends with it');
  });

  test('shows as ended once it has passed, until the file is shared again', async () => {
    const { strata, fileId, asGuest } = await withFile();
    await strata(['share', fileId, '--link-expires', '2s']);
    await expect.poll(asGuest, { ...POLL, interval: 200 }).toBe(404);

    expect((await strata(['info', fileId])).stdout).toMatch(/^Link ends +ended$/m);
    expect((await strata(['share', fileId])).stderr).toContain('The link has no end.');
    expect(await asGuest()).toBe('one');
  });

  test.each([
    ['a new version', ['upload', '--to', 'notes.txt']],
    ['a revert', ['revert', 'notes.txt', '1']],
  ])('is carried over by %s, which says so', async (_what, args) => {
    const { strata, fileId, metadata } = await withFile({ visibility: 'PUBLIC', expiresAt: SOON });

    const { stderr } = await strata(args, { input: 'two' });

    expect(stderr).toContain(`The link's end, ${SOON_SHOWN}, was carried over`);
    expect(stderr).toContain(`To change it: strata share ${fileId} --link-expires WHEN`);
    expect(await metadata()).toMatchObject({ linkEndsAt: SOON, expiresAt: null });
  });

  test.each([
    [['upload', '--to', 'notes.txt', '--expires', 'never'], null, 'The link has no end.'],
    [['upload', '--to', 'notes.txt', '--link-expires', LATER], LATER, `The link ends on ${LATER_SHOWN}.`],
    [['revert', 'notes.txt', '1', '--expires', LATER], LATER, `The file is deleted on ${LATER_SHOWN}`],
  ])('moves when %j says so outright', async (args, linkEndsAt, words) => {
    const { strata, metadata } = await withFile({ visibility: 'PUBLIC', expiresAt: SOON });

    const { stderr } = await strata(args, { input: 'two' });

    expect(stderr).toContain(words);
    expect(stderr).not.toContain('carried');
    expect(await metadata()).toMatchObject({ linkEndsAt });
  });
});

test('a length in minutes counts from the commit', async () => {
  const { expiresAt, createdAt } = await (await signedIn()).json(['upload', '--expires', '1.5h']);
  expect(Date.parse(expiresAt) - Date.parse(createdAt)).toBe(90 * MINUTE_MS);
});

test('a new version protects or closes the link that there is, and opens none', async () => {
  const [closed, open] = await Promise.all([withFile(), withFile({ visibility: 'PUBLIC' })]);

  await closed.json(['upload', '--to', 'notes.txt', '--password', 'x', '--link-expires', '7d']);
  await open.json(['upload', '--to', 'notes.txt', '--private']);

  expect(await closed.metadata()).toMatchObject({ visibility: 'PRIVATE', password: true });
  expect(await open.asGuest()).toBe(404);
});

test('a draft that was never published goes out only with --publish', async () => {
  const { client, strata, fileId, asGuest } = await withFile();
  await client.upload(new File(['redacted'], 'notes.txt'), { fileId });
  await strata(['share', fileId]);
  const advice = `Version 1 is now the latest, and was never published. To give it out: strata share ${fileId} --publish`;

  for (const args of [
    ['rm', fileId, '--version', '2'],
    ['share', fileId],
    ['info', fileId],
  ]) {
    expect((await strata(args)).stderr).toContain(advice);
  }
  expect((await strata(['ls'])).stdout).toContain('unpublished');
  expect(await asGuest()).toBe(404);

  expect((await strata(['share', fileId, '--publish'])).stderr).toContain('The latest version is version 1');
  expect(await asGuest()).toBe('one');
});

test("an upload's expiry is its version's, which expire names and can stop or set", async () => {
  const { client, strata } = await signedIn();
  const uploaded = await strata(['upload', '--name', 'a.txt', '--expires', SOON], { input: 'one' });
  const fileId = uploaded.stdout.trim();
  expect(uploaded.stderr).toContain(
    `This version is deleted on ${SOON_SHOWN}. A later version would keep the file.`,
  );
  await client.upload(new File(['two'], 'a.txt'), { fileId });
  const ends = async () => (await client.listVersions(fileId)).items.map(({ endsAt }) => endsAt);

  const { stdout } = await strata(['expire', fileId, 'never']);

  expect(stdout.match(/But version \d is deleted on [^.]+/g)).toEqual([
    `But version 1 is deleted on ${SOON_SHOWN}`,
  ]);
  await strata(/To stop that: strata (.+)/.exec(stdout)![1].split(' '));
  expect(await ends()).toEqual([null, null]);
  await strata(['expire', fileId, LATER, '--version', 'v1']);
  expect(await ends()).toEqual([LATER, null]);
});

describe('a suggestion', () => {
  async function suggested(options = {}) {
    const [owner, author] = await Promise.all([withFile(options), signedIn()]);
    await owner.client.setCollaborator(owner.fileId, author.username, 'SUGGESTER');
    const { id } = await author.json(['suggest', owner.fileId, '-', '-m', 'Shorter', '--expires', '1d'], {
      input: 'two',
    });
    return { ...owner, id };
  }

  test("shows its author's expiry, which is not applied unasked, and carries the link's end", async () => {
    const { strata, fileId, id, metadata } = await suggested({ visibility: 'PUBLIC', expiresAt: SOON });

    expect((await strata(['suggestions', fileId])).stdout).toMatch(/version 1 +\d{4}-\S+ \S+ +Shorter/);
    expect((await strata(['download', fileId, '--suggestion', id, '-o', '-'])).stdout).toBe('two');
    const { stderr } = await strata(['suggestions', fileId, '--accept', id]);

    expect(stderr).toMatch(/That was not applied[^]*carried over/);
    expect(await metadata()).toMatchObject({ name: 'notes.txt', expiresAt: null, linkEndsAt: SOON });
  });

  test('gets that expiry with --apply-expiry, and a warning if the file has changed since', async () => {
    const { client, strata, fileId, id } = await suggested();
    await client.upload(new File(['newer'], 'notes.txt'), { fileId });

    const { stdout, stderr } = await strata([
      'suggestions',
      fileId,
      '--accept',
      id,
      '--apply-expiry',
      '--json',
    ]);

    expect(stderr).toContain('made on version 1, and the latest is version 2');
    expect((Date.parse(JSON.parse(stdout).expiresAt) - Date.now()) / DAY_MS).toBeCloseTo(1, 1);
  });

  test.each([
    [[], 'notes.txt', true],
    [['--apply-name'], 'notes (1).txt', false],
  ])('is outdated by the version that it names, and accepted with %j as %s', async (flags, name, isTold) => {
    const [{ client, strata, fileId, metadata }, author] = await Promise.all([
      withFile({ visibility: 'PUBLIC', allowSuggestions: true }),
      signedIn(),
    ]);
    expect((await author.strata(['info', fileId])).stdout).toMatch(/^Version +1$/m);
    await client.upload(new File(['newer'], 'notes.txt'), { fileId });
    writeFileSync(author.at('notes (1).txt'), 'two');
    const { id } = await author.json(['suggest', fileId, 'notes (1).txt', '--made-on', '1']);

    const { stderr } = await strata(['suggestions', fileId, '--accept', id, ...flags]);

    expect(stderr).toContain('made on version 1, and the latest is version 2');
    expect([(await metadata()).name, stderr.includes('named it notes (1).txt')]).toEqual([name, isTold]);
  });

  test('is declined', async () => {
    const { json, fileId, id } = await suggested();
    await json(['suggestions', fileId, '--decline', id]);
    expect(await json(['suggestions', fileId])).toEqual([]);
  });
});

test("uploads shows an editor's upload to the owner, who cancels it", async () => {
  const [{ client, strata, fileId }, editor] = await Promise.all([withFile(), newUser()]);
  await client.setCollaborator(fileId, editor.username, 'EDITOR');
  proxy.failAlways(/^PUT/, { answer: 404 });
  await expect(editor.client.upload(new File([noise(SIZES.chunked)], 'big.bin'), { fileId })).rejects.toThrow(
    /bucket/,
  );

  const [uploadId, ...cells] = (await strata(['uploads'])).stdout.split('\n')[1].split(/ +/);
  await strata(['uploads', '--cancel', uploadId]);

  expect(cells).toContain(editor.username);
  expect((await client.me()).reservedBytes).toBe(0);
});

test('a broken download of a large one-time link resumes, though its one count is spent', async () => {
  const { client } = await newUser();
  const bytes = noise(SIZES.presigned);
  const { fileId } = await client.upload(new File([bytes], 'data.bin'), {
    visibility: 'PUBLIC',
    maxDownloads: 1,
  });
  const { start, strata, dir, at } = openTerminal({ STRATA_URL: proxy.url });
  proxy.fail(BUCKET_GET, { stallAfter: MB });
  const { child, done } = start(['download', fileId]);
  await expect.poll(() => readdirSync(dir).map((name) => statSync(at(name)).size), POLL).toEqual([MB]);
  child.kill('SIGINT');
  await done;

  expect((await strata(['download', fileId])).code).toBe(0);

  expect(sha256(readFileSync(at('data.bin')))).toBe(sha256(bytes));
  expect((await client.getMetadata(fileId)).downloads).toBe(1);
  expect((await strata(['download', fileId, '--force'])).code).toBe(4);
});

test('an upload that resumes without its password flag keeps the password, and says so', async () => {
  const { strata, at } = await signedIn();
  writeFileSync(at('big.bin'), noise(SIZES.chunked));
  proxy.failAlways(/^PUT/, { answer: 404 });
  await strata(['upload', 'big.bin', '--password', 'piñata', '--expires', SOON]);
  proxy.reset();
  expect((await strata(['uploads'])).stdout).toContain(`public, with a password, deleted on ${SOON_SHOWN}`);

  const { stdout, stderr } = await strata(['upload', 'big.bin', '--public']);

  expect(stderr).toContain(`big.bin is public, with a password. The file is deleted on ${SOON_SHOWN}`);
  expect((await fetch(stdout.trim())).status).toBe(401);
});

test("admin takedown deletes someone's file by its link, for an admin only", async () => {
  const { strata, metadata, asGuest } = await withFile({ visibility: 'PUBLIC' });
  const admin = openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: stack.adminToken });
  const { id, url } = await metadata();

  expect((await strata(['admin', 'takedown', url])).code).toBe(3);
  expect((await admin.strata(['admin', 'takedown', 'notes.txt'])).code).toBe(2);
  expect(await admin.json(['admin', 'takedown', url])).toEqual({ fileId: id });

  expect(await asGuest()).toBe(404);
});
