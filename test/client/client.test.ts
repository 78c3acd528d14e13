import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { inlineRoutes } from '../../lib/build/esbuild.ts';
import { createClient as createBrowserClient } from '../../lib/client/index.ts';
import { createClient, paginate, StrataError } from '../../lib/client/node.ts';
import { DAY_MS, HOUR_MS, LIFETIMES_MS } from '../../lib/contract/limits.ts';
import { KB, MB, noise, sha256 } from '../fixtures/bytes.ts';
import { elf } from '../fixtures/programs.ts';
import { BUCKET_GET, partPut, RATE_LIMITED, THROTTLED } from './faultyProxy.ts';
import { setUp, SIZES } from './setUp.ts';

const { stack, proxy, clientFor, newUser } = await setUp();
const guest = clientFor();

const fileOf = (size: number, name = 'data.bin') => new File([noise(size)], name);
const hashOf = async (blob: Blob) => sha256(Buffer.from(await blob.arrayBuffer()));
const expireUrls = () => void stack.advanceClock(LIFETIMES_MS.uploadUrl + 1000);

describe.each(Object.entries(SIZES))('an upload of %s size', (way, size) => {
  test('keeps its bytes, name, settings and expiry, and reports its phases', async () => {
    const { client } = await newUser();
    const file = fileOf(size, '27" Résumé 履歴書 %22 \ufffd.bin');
    const progress = [];

    const uploaded = await client.upload(file, {
      ...{ visibility: 'PUBLIC', password: 'piñata-ключ-7', maxDownloads: 2, expires: 3 },
      onProgress: (event) => progress.push(event),
    });

    expect(proxy.seen(/^PUT/)).toHaveLength({ form: 0, presigned: 1, chunked: 3 }[way]);
    expect(uploaded).toMatchObject({
      filename: file.name,
      size,
      sha256: await hashOf(file),
      versionNumber: 1,
    });
    expect((Date.parse(uploaded.expiresAt) - Date.parse(uploaded.createdAt)) / HOUR_MS).toBeCloseTo(3, 1);
    expect([...new Set(progress.map(({ phase }) => phase))]).toEqual(['hashing', 'uploading', 'checking']);
    expect(progress.findLast(({ phase }) => phase === 'uploading')).toMatchObject({ bytes: size });
    const { fileId } = uploaded;
    expect(await client.getMetadata(fileId)).toMatchObject({ password: true, maxDownloads: 2 });
    expect(await hashOf(await guest.download({ fileId, password: 'piñata-ключ-7' }))).toBe(uploaded.sha256);
    expect(proxy.seen().filter((seen) => seen.side === 'bucket' && seen.headers.authorization)).toEqual([]);

    expect(proxy.seen(/^PATCH/)).toEqual([]);

    // The expiry was the version's, so a later version outlives it. The link does not.
    const later = await client.upload(fileOf(size), { fileId });
    expect(later.carriedLinkExpiresAt).toBe(uploaded.expiresAt);
    expect(await client.getMetadata(fileId)).toMatchObject({
      expiresAt: null,
      linkEndsAt: uploaded.expiresAt,
    });
  });

  test('has a misspelled protection applied or refused', async () => {
    const { client } = await newUser();
    const upload = (options: object) => client.upload(fileOf(size), { visibility: 'PUBLIC', ...options });

    await expect(upload({ pasword: 'x' })).rejects.toThrow(/Did you mean password/);
    const { fileId } = await upload({ max_downloads: 1, colour: 'red', size: 1 });

    expect(await client.getMetadata(fileId)).toMatchObject({ maxDownloads: 1, size });
  });

  test('applies an inherited protection, and passes over an option that is no JSON', async () => {
    const { client } = await newUser();
    const options = Object.assign(Object.create({ password: 'x' }), { visibility: 'PUBLIC' });
    options.context = options;

    const { fileId } = await client.upload(fileOf(size), options);

    expect(await client.getMetadata(fileId)).toMatchObject({ password: true });
  });

  test('protects an existing file along with its new version', async () => {
    const { client } = await newUser();
    const { fileId } = await client.upload(fileOf(10), { visibility: 'PUBLIC' });
    const protections = { maxDownloads: 1, linkExpiresAt: '2131-03-05T18:00:00.000Z' };

    await client.upload(fileOf(size), { fileId, password: 'x', ...protections });

    expect(await guest.getMetadata(fileId, { password: 'x' })).toMatchObject({
      size,
      password: true,
      ...protections,
    });
    expect(proxy.seen(/^PATCH/)).toEqual([]);
  });

  test('makes one private file, though every step fails once and loses its answer once', async () => {
    const { client } = await newUser();
    const steps = [/^POST \/api\/files\/upload/, /^POST .*chunks$/, /^GET .*sign=/, /^POST .*complete/];
    for (const step of steps) proxy.fail(step, THROTTLED, 'loseAnswer');
    proxy.fail(/^GET \/api\/uploads\//, RATE_LIMITED, 'cut');
    proxy.fail(/^PUT/, 'cut', { answer: 503 }, 'loseAnswer');
    const file = fileOf(size);

    const { fileId } = await client.upload(file);

    expect((await client.listFiles()).items).toMatchObject([
      { fileId, visibility: 'PRIVATE', latestVersion: { versionNumber: 1, sha256: await hashOf(file) } },
    ]);
    expect(await client.listUploads()).toEqual([]);
  });

  test("throws the server's refusal of a program", async () => {
    const { client } = await newUser();
    const refusal = await client
      .upload(new File([Buffer.concat([elf()], size)], 'photo.png'))
      .catch((e) => e);
    expect(refusal).toBeInstanceOf(StrataError);
    expect(refusal).toMatchObject({ status: 415, code: 'EXECUTABLE' });
  });
});

describe.each(Object.entries(SIZES).slice(1))('a %s upload', (_way, size) => {
  test('renews an expired URL, and sends nothing for the same content again', async () => {
    const { client } = await newUser();
    const file = fileOf(size);
    proxy.fail(/^PUT/, expireUrls);

    const first = await client.upload(file);
    expect(proxy.seen(/^PUT/)[0].status).toBe(403);
    proxy.reset();
    const second = await client.upload(file, { filename: 'copy.bin', visibility: 'PUBLIC' });

    expect(proxy.seen(/^PUT/)).toEqual([]);
    expect(second.sha256).toBe(first.sha256);
    expect(await guest.getMetadata(second.fileId)).toMatchObject({ name: 'copy.bin' });
  });

  test('gives its quota back when cancelled', async () => {
    const { client } = await newUser();
    const controller = new AbortController();
    proxy.fail(/^PUT/, () => (controller.abort('enough'), 'hang'));

    await expect(client.upload(fileOf(size), { signal: controller.signal })).rejects.toBe('enough');

    expect(await client.me()).toMatchObject({ usedBytes: 0, reservedBytes: 0 });
  });

  test('hears of a bad expiry before it sends a byte', async () => {
    const { client } = await newUser();
    const upload = client.upload(fileOf(size), { expiresAt: '2001-01-01' });
    await expect(upload).rejects.toMatchObject({ code: 'INVALID_EXPIRY' });
    expect(proxy.seen(/^PUT/)).toEqual([]);
  });
});

describe('a presigned upload', () => {
  test.each([
    ['before its PUT fails', /^PUT/, [], 'cut'],
    ['just before its URL is renewed', /^POST \/api\/files\/upload/, [undefined], undefined],
  ])('that is cancelled elsewhere %s is not revived', async (_when, step, earlier, fault) => {
    const { client } = await newUser();
    proxy.fail(step, ...earlier, async () => {
      await client.cancelUpload((await client.listUploads())[0].uploadId);
      return fault;
    });
    proxy.fail(/^PUT/, 'cut');

    await expect(client.upload(fileOf(SIZES.presigned))).rejects.toMatchObject({ code: 'UPLOAD_ABANDONED' });

    expect(proxy.seen(/^PUT/)).toHaveLength(1);
    expect(await client.me()).toMatchObject({ usedBytes: 0, reservedBytes: 0 });
  });

  test('takes a 412 on its repeated PUT as done, and asks for the check only once the event is late', async () => {
    const { client } = await newUser();
    proxy.fail(/^PUT/, 'loseAnswer');
    stack.events.hold('s3');

    const uploaded = await client.upload(fileOf(SIZES.presigned)).finally(() => stack.events.release());

    expect(proxy.seen(/^PUT/).map(({ status }) => status)).toEqual([200, 412]);
    const [put, complete, ...more] = proxy.seen(/^PUT|complete$/).slice(1);
    expect(complete.atMs - put.atMs).toBeGreaterThan(3000);
    expect(more).toEqual([]);
    expect(uploaded).toMatchObject({ size: SIZES.presigned, versionNumber: 1 });
  });
});

describe('an interrupted chunked upload', () => {
  /** Leaves parts 1 and 2 in the bucket. */
  async function interrupt(client, file, options) {
    const controller = new AbortController();
    proxy.failAlways(partPut('3'), 'hang');
    const upload = client.upload(file, { ...options, signal: controller.signal, keepPartsOnAbort: true });
    await expect.poll(() => proxy.seen(/^PUT/).filter(({ status }) => status === 200), POLL).toHaveLength(2);
    controller.abort('interrupted');
    await expect(upload).rejects.toBe('interrupted');
    proxy.reset();
  }
  const POLL = { timeout: 30_000, interval: 20 };

  const BEGUN = { visibility: 'PUBLIC', password: 'first', maxDownloads: 2, expires: '90m' } as const;
  const inDays = (days: number) => new Date(stack.now() + days * DAY_MS).toISOString();
  const patches = () => proxy.seen(/^PATCH/);

  test('resumes from another client, with the protections that it began with, and private unless asked', async () => {
    const { client, token } = await newUser();
    const file = fileOf(SIZES.chunked);
    await interrupt(client, file, BEGUN);
    const sent = [];

    const uploaded = await clientFor(token).upload(file, {
      onProgress: ({ phase, bytes }) => phase === 'uploading' && sent.push(bytes),
    });

    expect(proxy.seen(/^PUT/)).toEqual(proxy.seen(partPut('3')));
    expect(sent[0]).toBe(10 * MB);
    expect(uploaded.sha256).toBe(await hashOf(file));
    expect((Date.parse(uploaded.expiresAt) - Date.parse(uploaded.createdAt)) / HOUR_MS).toBeCloseTo(1.5, 1);
    const settings = { visibility: 'PRIVATE', password: true, maxDownloads: 2 };
    expect(await client.getMetadata(uploaded.fileId)).toMatchObject(settings);
    expect(patches()).toEqual([]);
  });

  test('resumes by its id just as it began', async () => {
    const { client } = await newUser();
    const file = fileOf(SIZES.chunked);
    const linkExpiresAt = inDays(1 / 24);
    await interrupt(client, file, { ...BEGUN, linkExpiresAt });
    const [{ uploadId: resumeUploadId }] = await client.listUploads();

    const other = client.upload(fileOf(SIZES.chunked), { resumeUploadId });
    await expect(other).rejects.toMatchObject({ code: 'CHECKSUM_MISMATCH' });
    const { fileId, expiresAt } = await client.upload(file, { resumeUploadId });

    expect(proxy.seen(/^PUT/)).toHaveLength(1);
    expect(expiresAt).not.toBeNull();
    expect(await guest.getMetadata(fileId, { password: 'first' })).toMatchObject({
      password: true,
      maxDownloads: 2,
      linkExpiresAt,
    });
    await expect(client.upload(file, { resumeUploadId })).rejects.toMatchObject({ code: 'NOT_FOUND' });
    expect((await client.listFiles()).items).toHaveLength(1);
  });

  test('that declared no hash has all its parts sent again', async () => {
    const { client, token } = await newUser();
    const call = async (path, init = {}) =>
      (
        await fetch(`${stack.url}/api/files/chunks${path}`, {
          ...init,
          headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
        })
      ).json();
    const { uploadId } = await call('', {
      method: 'POST',
      body: JSON.stringify({ filename: 'data.bin', size: SIZES.chunked }),
    });
    await fetch((await call(`/${uploadId}/part/1`)).url, { method: 'PUT', body: noise(5 * MB) });
    const file = fileOf(SIZES.chunked);

    expect((await client.upload(file, { resumeUploadId: uploadId })).sha256).toBe(await hashOf(file));
  });

  test("commits the resuming run's protections with the file", async () => {
    const { client } = await newUser();
    const file = fileOf(SIZES.chunked);
    const linkExpiresAt = inDays(1);
    await interrupt(client, file, BEGUN);

    const stricter = { password: 'second', maxDownloads: 1, linkExpiresAt, expires: '2d' };
    const { fileId, expiresAt } = await client.upload(file, { visibility: 'PUBLIC', ...stricter });

    expect(patches()).toEqual([]);
    expect((Date.parse(expiresAt) - stack.now()) / DAY_MS).toBeCloseTo(2, 1);
    expect(await guest.getMetadata(fileId, { password: 'second' })).toMatchObject({
      maxDownloads: 1,
      linkExpiresAt,
    });
  });

  test('is loosened only as far as the resuming run says outright', async () => {
    const { client } = await newUser();
    const file = fileOf(SIZES.chunked);
    const linkExpiresAt = inDays(1);
    await interrupt(client, file, { ...BEGUN, visibility: 'PRIVATE', linkExpiresAt });

    const looser = { visibility: 'PUBLIC', password: null, maxDownloads: 9, expiresAt: null } as const;
    const { fileId } = await client.upload(file, looser);

    expect(await guest.getMetadata(fileId)).toMatchObject({ ...looser, password: false, linkExpiresAt });
  });

  test('whose link ended meanwhile is public again only with a new end', async () => {
    const { client } = await newUser();
    const files = [fileOf(SIZES.chunked), fileOf(SIZES.chunked)];
    for (const file of files)
      await interrupt(client, file, { visibility: 'PUBLIC', linkExpiresAt: inDays(1 / 24) });
    stack.advanceClock(2 * HOUR_MS);
    const linkExpiresAt = inDays(1);

    const lapsed = await client.upload(files[0], { visibility: 'PUBLIC' });
    const renewed = await client.upload(files[1], { visibility: 'PUBLIC', linkExpiresAt });

    expect(await client.getMetadata(lapsed.fileId)).toMatchObject({ visibility: 'PRIVATE' });
    expect(await guest.getMetadata(renewed.fileId)).toMatchObject({ linkEndsAt: linkExpiresAt });
  });

  test("of an editor is the owner's to see and cancel, and not to resume", async () => {
    const [owner, editor] = await Promise.all([newUser(), newUser()]);
    const file = fileOf(SIZES.chunked);
    const { fileId } = await owner.client.upload(fileOf(10));
    await owner.client.setCollaborator(fileId, editor.username, 'EDITOR');
    await interrupt(editor.client, file, { fileId });

    expect(await owner.client.upload(file, { fileId })).toMatchObject({ createdBy: owner.username });
    const [open, ...others] = await owner.client.listUploads();
    await owner.client.cancelUpload(open.uploadId);

    expect([open.uploader, others]).toEqual([editor.username, []]);
    expect(proxy.seen(new RegExp(`chunks/${open.uploadId}`))).toEqual([]);
    expect(await owner.client.me()).toMatchObject({ reservedBytes: 0 });
  });

  test('is not taken up by an upload into another file', async () => {
    const { client } = await newUser();
    const file = fileOf(SIZES.chunked);
    const { fileId } = await client.upload(fileOf(10));
    await interrupt(client, file, { fileId });

    const uploaded = await client.upload(file);

    expect(uploaded.fileId).not.toBe(fileId);
    expect(proxy.seen(/^PUT/)).toHaveLength(3);
    expect(proxy.seen(/sign=/)).toHaveLength(1);
  });

  test('gives up on a part that keeps failing, and stays open', async () => {
    const { client } = await newUser();
    proxy.failAlways(partPut('3'), { answer: 500, body: '<Error><Code>InternalError</Code></Error>' });

    await expect(client.upload(fileOf(SIZES.chunked))).rejects.toMatchObject({ code: 'STORAGE_ERROR' });

    expect(proxy.seen(partPut('3'))).toHaveLength(9);
    expect(await client.listUploads()).toHaveLength(1);
  });
});

describe('a download', async () => {
  const { client } = await newUser();
  const file = fileOf(300 * KB, 'Résumé "1".bin');
  const share = (options = {}) => client.upload(file, { visibility: 'PUBLIC', ...options });

  test('of a one-time link survives broken connections on that one count', async () => {
    const { fileId, sha256 } = await share({ maxDownloads: 1 });
    proxy.fail(/redirect=false/, THROTTLED);
    proxy.fail(BUCKET_GET, { cutAfter: 100 * KB }, { answer: 503 }, { cutAfter: 100 * KB });

    expect(await hashOf(await guest.download({ fileId }))).toBe(sha256);

    expect(proxy.seen(BUCKET_GET).at(-1).status).toBe(206);
    await expect(guest.download({ fileId })).rejects.toMatchObject({ status: 410 });
  });

  test('never asks twice for a limited link, after a lost answer or an expired URL', async () => {
    const { fileId } = await share({ maxDownloads: 5 });
    proxy.fail(/redirect=false/, 'loseAnswer');
    await expect(guest.download({ fileId })).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
    proxy.fail(BUCKET_GET, expireUrls);
    await expect(guest.download({ fileId })).rejects.toMatchObject({ code: 'STORAGE_ERROR' });

    expect((await client.getMetadata(fileId)).downloads).toBe(2);
  });

  test('of a large one-time link gets past a lost answer and an expired URL on that one count', async () => {
    const { fileId, sha256 } = await client.upload(fileOf(SIZES.presigned), {
      visibility: 'PUBLIC',
      maxDownloads: 1,
    });
    proxy.fail(/redirect=false/, 'loseAnswer');
    proxy.fail(BUCKET_GET, { cutAfter: MB }, expireUrls);

    expect(await hashOf(await guest.download({ fileId }))).toBe(sha256);

    expect(proxy.seen(/redirect=false/)).toHaveLength(3);
    expect((await client.getMetadata(fileId)).downloads).toBe(1);
    await expect(guest.download({ fileId })).rejects.toMatchObject({ status: 410 });
  });

  test('renews an expired URL where no limit is at stake', async () => {
    const { fileId, sha256 } = await share();
    proxy.fail(BUCKET_GET, { cutAfter: 100 * KB }, expireUrls);
    expect(await hashOf(await guest.download({ fileId }))).toBe(sha256);
    expect(proxy.seen(/redirect=false/)).toHaveLength(2);
  });

  test('is refused if its bytes were changed on the way', async () => {
    const { fileId } = await share();
    proxy.fail(BUCKET_GET, { alter: (body) => body.reverse() });
    await expect(client.download({ fileId })).rejects.toMatchObject({ code: 'CHECKSUM_MISMATCH' });
  });

  test('of an earlier version has its name, and says why when there is none', async () => {
    const { fileId, versionId, sha256 } = await share();
    await client.upload(new File([], 'empty.txt'), { fileId });

    proxy.failAlways(/^HEAD/, 'loseLength');
    const old = await client.openDownload({ fileId, versionId });
    expect(old).toMatchObject({ filename: file.name, size: file.size, sha256 });
    expect((await client.download({ fileId })).size).toBe(0);
    await expect(client.download({ fileId, versionId: 'x' })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('does not retry once wrong passwords are shut out', async () => {
    const { fileId } = await share();
    const body = JSON.stringify({
      success: false,
      code: 'TOO_MANY_TRIES',
      error: 'Too many wrong passwords.',
    });
    proxy.failAlways(/metadata/, { answer: 429, body });
    await expect(guest.download({ fileId, password: 'x' })).rejects.toMatchObject({ code: 'TOO_MANY_TRIES' });
    expect(proxy.seen(/metadata/)).toHaveLength(1);
  });
});

describe('a request whose answer is lost', () => {
  test('reverts once, deletes without complaint, and makes no second token', async () => {
    const { client } = await newUser();
    const { fileId, versionId } = await client.upload(fileOf(10));
    for (const step of [/revert/, /^DELETE/, /^POST \/api\/tokens/]) proxy.fail(step, 'loseAnswer');

    expect(await client.revert(fileId, versionId)).toMatchObject({ versionNumber: 2 });
    await client.deleteVersion(fileId, versionId);
    await expect(client.createToken('once')).rejects.toMatchObject({ code: 'CONNECTION_LOST', status: 0 });

    expect((await client.listVersions(fileId)).items).toMatchObject([{ versionNumber: 2 }]);
    expect((await client.listTokens()).filter(({ name }) => name === 'once')).toHaveLength(1);
    await expect(client.deleteVersion(fileId, versionId)).rejects.toMatchObject({ status: 404 });
  });
});

test('pages through a list', async () => {
  const { client } = await newUser();
  for (const name of ['a', 'b', 'c']) await client.upload(fileOf(1, name));
  const rows = await Array.fromAsync(paginate((cursor) => client.listFiles({ cursor, limit: 2 })));
  expect(rows.map(({ filename }) => filename)).toEqual(['c', 'b', 'a']);
});

test("gets a folder's list packed, also after it broke off", async () => {
  const { client } = await newUser();
  const { id: folderId } = await client.createFolder({ name: 'Work' });
  const paths = Array.from({ length: 20 }, (_, number) => `${10 + number}.txt`);
  await Promise.all(paths.map((path) => client.upload(new Blob([path]), { folderId, path, batch: true })));
  const list = /^GET \/api\/folders\/\w+\/files/;
  proxy.fail(list, { cutAfter: 100 });

  const { items } = await client.listEntries(folderId);

  expect([items.map(({ path }) => path), proxy.seen(list).length]).toEqual([paths, 2]);
  expect(proxy.seen(list)[1].answerBytes).toBeLessThan(JSON.stringify(items).length / 2);
});

test('suggests content of either size, which the owner reads and accepts', async () => {
  const [owner, author] = await Promise.all([newUser(), newUser()]);
  const settings = { visibility: 'PUBLIC', password: 'ключ', allowSuggestions: true } as const;
  const { fileId } = await owner.client.upload(fileOf(10), settings);

  for (const size of [SIZES.form, SIZES.presigned]) {
    const { id, sha256 } = await author.client.suggest(fileId, fileOf(size), {
      password: 'ключ',
      message: 'Hi',
    });
    expect(await owner.client.listSuggestions(fileId)).toMatchObject([{ id, message: 'Hi' }]);
    expect(await author.client.listSuggestions(fileId, { password: 'ключ' })).toMatchObject([{ id }]);
    expect(await hashOf(await owner.client.download({ fileId, suggestionId: id }))).toBe(sha256);
    expect(await owner.client.acceptSuggestion(fileId, id)).toMatchObject({ size, sha256 });
  }
});

test('refuses a file over the plan before hashing it, and a new version that would loosen its file', async () => {
  const { client } = await newUser({ maxFileSize: MB });
  const progress = [];
  const upload = client.upload(fileOf(MB + 1), { onProgress: (event) => progress.push(event) });
  await expect(upload).rejects.toMatchObject({ status: 413, code: 'FILE_TOO_LARGE' });
  expect(progress).toEqual([]);

  const { fileId } = await client.upload(fileOf(MB));
  await expect(client.upload(fileOf(1), { fileId, visibility: 'PUBLIC' })).rejects.toThrow(/updateFile/);
  await expect(client.upload(fileOf(1), { fileId, password: null })).rejects.toThrow(/updateFile/);
});

test('asks for the account once, and again only before it refuses a file', async () => {
  const { client, username } = await newUser({ maxFileSize: 2 * MB });
  await Promise.all([1, 2].map(() => client.upload(fileOf(MB + 1))));
  await client.upload(fileOf(MB + 1));
  expect(proxy.seen(/^GET \/api\/me/)).toHaveLength(1);

  await clientFor(stack.adminToken).updateUser(username, { maxFileSize: 3 * MB });

  expect(await client.upload(fileOf(3 * MB))).toMatchObject({ size: 3 * MB });
});

test('keeps a file private whose upload has a password and no visibility', async () => {
  const { client } = await newUser();
  const { fileId } = await client.upload(fileOf(10), { password: 'x' });
  await expect(guest.getMetadata(fileId, { password: 'x' })).rejects.toMatchObject({ status: 404 });
});

test('clears the expiry that a file was uploaded with, in one request', async () => {
  const { client } = await newUser();
  const { fileId } = await client.upload(fileOf(10), { expires: 1 });
  proxy.reset();

  expect(await client.updateFile(fileId, { expiresAt: null })).toMatchObject({ expiresAt: null });

  expect(proxy.seen()).toHaveLength(1);
  expect((await client.listVersions(fileId)).items).toMatchObject([{ endsAt: null }]);
});

test('says so when the address is not a Strata server', async () => {
  proxy.fail(/./, { answer: 200, body: '<html>Welcome</html>' });
  await expect(guest.me()).rejects.toMatchObject({ code: 'UNEXPECTED_RESPONSE' });
  expect(() => createClient({ url: 'localhost:3000' })).toThrow(/http/);
});

describe("the browser's client", () => {
  test('uploads in parts and downloads with web APIs alone', async () => {
    const client = createBrowserClient({ url: proxy.url, token: (await newUser()).token, retryDelayMs: 1 });
    const file = fileOf(SIZES.chunked);
    proxy.fail(/^PUT/, 'cut');
    proxy.fail(BUCKET_GET, { cutAfter: MB });

    const { fileId } = await client.upload(file);

    expect(await hashOf(await client.download({ fileId }))).toBe(await hashOf(file));
  });

  test('bundles with no Node module and no package but its hash and its pool', async () => {
    const options = { entryPoints: ['lib/client/index.ts'], bundle: true, write: false, metafile: true };
    const { metafile } = await build({ ...options, platform: 'browser', plugins: [inlineRoutes] });
    const packages = Object.keys(metafile.inputs).flatMap(
      (input) => /node_modules\/([^/]+)/.exec(input)?.[1] ?? [],
    );
    expect(packages.sort()).toEqual(['hash-wasm', 'p-map']);
  });
});
