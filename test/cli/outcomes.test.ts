import { appendFileSync, chmodSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runBulk } from '../../lib/cli/bulk/bulk.ts';
import { modifiedAtOf } from '../../lib/cli/disk/localFile.ts';
import { output } from '../../lib/cli/terminal/output.ts';
import { StrataError } from '../../lib/client/node.ts';
import { FAULT_AFTER_COMMIT, partPut } from '../client/faultyProxy.ts';
import { setUp, SIZES } from '../client/setUp.ts';
import { noise, sha256 } from '../fixtures/bytes.ts';
import { openTerminal } from './terminal.ts';
import { makeFolder, storedPaths, writeTree } from './trees.ts';

const { proxy, newUser } = await setUp();
const UPLOAD = /^POST \/api\/files\/(upload|batch)/;
const JOURNAL = '.cache/strata/uploads';

/** After a lost answer, a refusal that ends the tries at once and tells nothing of the first. */
const LOST = ['loseAnswer', { answer: 403 }] as const;

async function signedIn() {
  const user = await newUser();
  const terminal = openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: user.token });
  const names = async () => (await user.client.listFiles()).items.map(({ filename }) => filename).sort();
  return { ...user, ...terminal, names };
}

describe('a file that is stored', () => {
  test.each([
    ['given another mode', (path) => chmodSync(path, 0o600), false],
    ['deleted', (path) => rmSync(path), false],
    ['appended to', (path) => appendFileSync(path, 'more'), true],
  ])('is reported so by push, though it is %s meanwhile', async (_how, change, isWarnedOf) => {
    const { strata, at } = await signedIn();
    writeTree(at('work'), { a: 'first' });
    proxy.fail(UPLOAD, () => void change(at('work/a')));

    const { stdout, stderr, code } = await strata(['push', 'work']);

    expect([stdout, code]).toEqual(['added     a\n', 0]);
    expect(stderr.includes(`5 bytes, with SHA-256 ${sha256('first')}`)).toBe(isWarnedOf);
  });

  test('is what push hashed, where it grows before it is sent', async () => {
    const { client, json, at } = await signedIn();
    const bytes = noise(SIZES.chunked);
    writeTree(at('work'), { log: bytes });
    proxy.fail(/^GET \/api\/me/, () => void appendFileSync(at('work/log'), 'more'));

    const { folderId } = await json(['push', 'work']);

    expect((await client.listEntries(folderId)).items).toMatchObject([{ sha256: sha256(bytes) }]);
  });

  test('is reported so by upload, with what was read, though its link cannot be fetched', async () => {
    const { client, strata, at } = await signedIn();
    writeFileSync(at('a'), 'first');
    proxy.fail(UPLOAD, () => (appendFileSync(at('a'), 'more'), FAULT_AFTER_COMMIT));
    proxy.failAlways(/^GET \/api\/files\/\w+/, { answer: 403 });

    const { stdout, stderr, code } = await strata(['upload', 'a', '--public']);

    expect([(await client.listFiles()).items, code]).toMatchObject([[{ fileId: stdout.trim() }], 0]);
    expect(stderr).toMatch(/changed during the upload.*5 bytes.*public\).*strata info/s);
  });
});

test('push counts a file whose answer was lost apart from one that was refused', async () => {
  const { strata, at } = await signedIn();
  writeTree(at('work'), { a: 'a', 'run.bat': noise(300_000) });
  proxy.fail(UPLOAD, ...LOST);

  const { stderr } = await strata(['push', 'work']);

  expect(stderr).toMatch(/a: It is not known whether.*1 not stored, 1 unconfirmed\./s);
});

test('a run that gives up on the server still names what may have arrived', async () => {
  const failures = [
    new StrataError('CONNECTION_LOST', 0, 'Broke.', { outcomeUnknown: true }),
    new StrataError('UNREACHABLE', 0, 'Down.'),
  ];
  for (const method of ['result', 'print', 'note', 'warn'] as const)
    vi.spyOn(output, method).mockReturnValue();
  onTestFinished(() => void vi.restoreAllMocks());

  await runBulk({ actions: ['sent'], failedAs: 'not sent' }, (bulk) =>
    bulk.each('sending', [{ path: 'a' }], () => Promise.reject(failures.shift())),
  );

  expect(output.result.mock.calls).toMatchObject([
    [{ code: 'UNREACHABLE', problems: [{ path: 'a', outcomeUnknown: true }] }],
  ]);
});

describe('send', () => {
  async function requested(files: Record<string, string | Uint8Array>) {
    const { client } = await newUser();
    const { folderId } = await makeFolder(client, 'inbox');
    const { token } = await client.createRequest({ folderId, title: 'Scans' });
    const sender = openTerminal();
    writeTree(sender.dir, files);
    const command = ['send', `${proxy.url}/r/${token}`, ...Object.keys(files)];
    return { ...sender, command, arrived: () => storedPaths(client, folderId) };
  }

  test('run again stores only what has not arrived, and after a success another copy', async () => {
    const { report, command, arrived } = await requested({ a: 'a', large: noise(SIZES.chunked) });
    proxy.fail(/^POST .*complete/, ...LOST);
    expect(await report(command)).toMatchObject({
      sent: 1,
      unconfirmed: 1,
      problems: [{ path: 'large', outcomeUnknown: true }],
    });

    expect(await report(command)).toMatchObject({ sent: 2, exitCode: 0 });

    expect(await arrived()).toEqual(['a', 'large']);
    await report(command.slice(0, -1));
    expect(await arrived()).toHaveLength(3);
  });

  test('run again after it was killed sends only the missing parts', async () => {
    const { start, json, command, arrived } = await requested({ large: noise(SIZES.chunked) });
    proxy.fail(partPut('3'), async () => {
      await expect
        .poll(() => proxy.seen(partPut('[12]')).map(({ status }) => status), { timeout: 30_000 })
        .toEqual([200, 200]);
      child.kill('SIGKILL');
      return 'cut';
    });
    const { child, done } = start(command);
    await done;
    proxy.reset();

    await json(command);

    expect([await arrived(), proxy.seen(/^PUT/).length]).toEqual([['large'], 1]);
  });

  test("run again sends a file that has changed, and takes no other sender's for its own", async () => {
    const { report, command, arrived, at } = await requested({ a: 'a', 'run.bat': '' });
    await report(command);
    const elsewhere = openTerminal();

    await elsewhere.report([...command.slice(0, 2), at('a')]);
    writeFileSync(at('a'), 'b');
    await report(command);

    expect(await arrived()).toHaveLength(3);
    expect(statSync(at(JOURNAL)).mode & 0o777).toBe(0o700);
  });

  test('works with a spoilt journal, or no place for one', async () => {
    const { report, command, dir, at } = await requested({ a: 'a', 'run.bat': '' });
    await report(command);

    expect(readdirSync(at(JOURNAL))).toHaveLength(2);
    for (const name of readdirSync(at(JOURNAL))) writeFileSync(at(JOURNAL, name), '\0\n');
    expect(await report(command)).toMatchObject({ sent: 1, failed: 1 });

    rmSync(at('.cache'), { recursive: true });
    writeTree(dir, { '.cache': 'a file' });
    expect(await report(command)).toMatchObject({ sent: 1, failed: 1 });
  });
});

describe('upload', () => {
  test('run again after a failure stores each file once, but anew if it was deleted since', async () => {
    const { client, strata, json, names, dir } = await signedIn();
    writeTree(dir, { a: 'a', b: 'b', large: noise(SIZES.presigned) });
    const command = ['upload', 'a', 'b', 'large', 'late'];
    const [a, b] = JSON.parse((await strata([...command, '--json'])).stdout);
    await client.deleteFile(b.fileId);
    writeTree(dir, { late: 'late' });

    const [again] = await json(command);

    expect([again.fileId, await names()]).toEqual([a.fileId, ['a', 'b', 'large', 'late']]);
  });

  test('makes one version of what it could not confirm', async () => {
    const { client, report, at } = await signedIn();
    const { fileId } = await client.upload(new File(['one'], 'a'));
    writeFileSync(at('a'), 'two');
    const command = ['upload', 'a', '--to', fileId, '--expires', '7d'];
    proxy.fail(UPLOAD, ...LOST);

    expect(await report(command)).toMatchObject({ success: false, outcomeUnknown: true });
    expect(await report(command)).toMatchObject({ versionNumber: 2 });
  });

  test('keeps the modification time of a loose file and of a new version', async () => {
    const { json, at } = await signedIn();
    const modifiedAt = '2020-02-03T04:05:06.000Z';
    writeFileSync(at('a'), 'a');
    utimesSync(at('a'), new Date(modifiedAt), new Date(modifiedAt));

    expect(await json(['upload', 'a'])).toMatchObject({ modifiedAt });
    expect(await json(['upload', 'a', '--to', 'a'])).toMatchObject({ modifiedAt, versionNumber: 2 });
  });
});

test.each([
  [30_828, '9999-12-31T23:59:59.000Z'],
  [-5, '0000-01-01T00:00:00.000Z'],
])('a modification time in the year %i is stored as the nearest that fits', async (year, nearest) => {
  const { client } = await newUser();
  const modifiedAt = modifiedAtOf({ mtimeMs: BigInt(Date.UTC(year, 0)) });

  expect(await client.upload(new File(['a'], 'a'), { modifiedAt })).toMatchObject({ modifiedAt: nearest });
});

test('suggest, run again, makes one suggestion of what it could not confirm', async () => {
  const owner = await newUser();
  const { username, report, at } = await signedIn();
  const { fileId } = await owner.client.upload(new File(['one'], 'a'));
  await owner.client.setCollaborator(fileId, username, 'SUGGESTER');
  writeFileSync(at('a'), 'two');
  proxy.fail(/^POST .*suggestions/, ...LOST);

  expect(await report(['suggest', fileId, 'a'])).toMatchObject({ outcomeUnknown: true });
  const { id } = await report(['suggest', fileId, 'a']);

  expect(await owner.client.listSuggestions(fileId)).toMatchObject([{ id }]);
});
