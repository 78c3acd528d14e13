import { beforeEach, describe, expect, it } from 'vitest';
import { GB, MB, noise, sha256 } from '../../fixtures/bytes.ts';
import { DAY, eventually, usage, useApi } from '../support/api.ts';
import { atOnce, body, bytesOf, data, range, refusal, send, statusOf } from '../support/http.ts';
import { history, openChunks, share, uploadStatus } from '../support/uploads.ts';

const api = useApi();
const THREE_PARTS = noise(10 * MB + 7);
let user;

beforeEach(async () => {
  user = await api.newUser();
});

const start = (caller, size) => caller.post('/api/files/chunks', { filename: 'a.bin', size });
const hashAt = async (url) => sha256(await bytesOf(api.anonymous.get(url)));

it('joins 12 parts sent out of order, one of them twice, whatever their content type', async () => {
  const bytes = noise(55 * MB + 1);
  const upload = await openChunks(user, { name: 'disk.bin', type: 'application/octet-stream', bytes });
  expect(upload.partSize).toBe(5 * MB);
  await upload.putPart(3, Buffer.alloc(5 * MB));
  const parts = [];
  for (const n of [12, 7, 1, 3, 11, 2, 9, 4, 10, 6, 8, 5]) {
    const { ETag } = await upload.putPart(n, upload.slice(n), n % 2 ? { 'content-type': 'video/mp4' } : {});
    parts.push({ PartNumber: n, ETag: n % 3 ? ETag : ETag.replaceAll('"', '') });
  }
  const file = await data(upload.complete(parts));
  expect(file).toMatchObject({
    name: 'disk.bin',
    size: bytes.length,
    visibility: 'PUBLIC',
    sha256: sha256(bytes),
  });
  expect(await hashAt(file.url)).toBe(sha256(bytes));
  expect(await usage(user)).toEqual({ usedBytes: bytes.length, reservedBytes: 0 });
});

it('resumes from what the server lists, with no state of the client', async () => {
  await (await openChunks(user, { bytes: THREE_PARTS })).putPart(2);
  const [{ uploadId, partSize }] = await body(user.get('/api/uploads'));
  const path = `/api/files/chunks/${uploadId}`;
  const { urls, parts } = await body(user.get(`${path}?sign=1-100`));
  expect(parts).toMatchObject([{ PartNumber: 2, Size: 5 * MB }]);
  expect(urls.map(({ partNumber }) => partNumber)).toEqual([1, 2, 3]);
  for (const { url, partNumber } of [urls[0], urls[2]]) {
    await body(
      send('PUT', url, { body: THREE_PARTS.subarray((partNumber - 1) * partSize, partNumber * partSize) }),
    );
  }
  const file = await data(user.post(`${path}/complete`, await body(user.get(path))));
  expect(await hashAt(file.url)).toBe(sha256(THREE_PARTS));
});

describe('a part URL', () => {
  it('lets a browser send the part and read its ETag', async () => {
    const upload = await openChunks(user, { bytes: 'hello' });
    const { url } = await body(user.get(`${upload.path}/part/1`));
    const origin = api.stack.url;
    const asks = { 'access-control-request-method': 'PUT', 'access-control-request-headers': 'content-type' };
    await body(send('OPTIONS', url, { headers: { origin, ...asks } }));
    const { headers } = await send('PUT', url, { headers: { origin }, body: 'hello' });
    expect([origin, '*']).toContain(headers['access-control-allow-origin']);
    expect(headers['access-control-expose-headers']).toMatch(/etag/i);
  });

  it('takes only the length that the part must have', async () => {
    const { url } = await body(user.get(`${(await openChunks(user, { bytes: 'hello' })).path}/part/1`));
    expect(await statusOf(send('PUT', url, { body: 'hello, world' }))).toBe(403);
  });

  it('is refused for a part that the file does not have', async () => {
    const { path } = await openChunks(user, { bytes: THREE_PARTS });
    for (const n of ['0', '4', '-1', '1.5', 'one']) {
      expect([400, 404], n).toContain(await statusOf(user.get(`${path}/part/${n}`)));
    }
    for (const sign of ['3-1', '0-2', 'all']) await refusal(user.get(`${path}?sign=${sign}`), 400);
  });
});

describe('completing', () => {
  it('names a missing part, a wrong ETag and a part too many, and can still succeed', async () => {
    const upload = await openChunks(user, { bytes: THREE_PARTS });
    const one = await upload.putPart(1);
    const three = await upload.putPart(3);
    const refused = (parts) => refusal(upload.complete(parts), 400, 'INVALID_PARTS');
    expect(await refused([one, three])).toMatch(/\b2\b/);
    expect(await refused([one, { ...one, PartNumber: 2 }, three])).toMatch(/\b2\b/);
    const two = await upload.putPart(2);
    expect(await refused([one, two])).toMatch(/\b3\b/);
    expect(await refused([one, two, { ...three, ETag: one.ETag }])).toMatch(/\b3\b/);
    expect(await refused([one, two, three, { ...three, PartNumber: 4 }])).toMatch(/\b4\b/);
    await refused([]);
    await refusal(upload.complete([one, two, three], { expiresAt: 'soon' }), 400, 'INVALID_EXPIRY');
    await refusal(user.post(`/api/uploads/${upload.uploadId}/complete`), 409);
    expect(await hashAt((await data(upload.complete([three, one, two]))).url)).toBe(sha256(THREE_PARTS));
  });

  it('gives the same file when it is repeated, also at once', async () => {
    const upload = await openChunks(user, { password: 'pw', maxDownloads: 2, visibility: 'PRIVATE' });
    const parts = await upload.putAll();
    const files = await atOnce(4, () => data(upload.complete(parts, { expires: 1 })));
    expect(files).toEqual(Array(4).fill(await data(upload.complete(parts, { expires: 1 }))));
    expect(files[0]).toMatchObject({ password: true, maxDownloads: 2, visibility: 'PRIVATE' });
    expect(files[0].expiresAt).not.toBeNull();
    expect(await history(user, files[0].id)).toMatchObject([{ expiresAt: null }]);
    expect(await uploadStatus(user, upload)).toMatchObject({
      status: 'ready',
      result: { fileId: files[0].id },
    });
    await refusal(user.get(`${upload.path}/part/1`), 409, 'UPLOAD_FINISHED');
  });

  it("keeps an existing file's settings, and gives the expiry to the new version", async () => {
    const { id } = await share(user, { password: 'pw', visibility: 'PRIVATE' });
    const upload = await openChunks(user, { fileId: id });
    const expiresAt = api.in(DAY);
    const file = await data(upload.complete(await upload.putAll(), { expiresAt }));
    expect(file).toMatchObject({ id, password: true, visibility: 'PRIVATE', expiresAt: null });
    expect(await history(user, id)).toMatchObject([{ expiresAt: null }, { expiresAt }]);
  });

  it("gives a new file's expiry to its version, for expiryOf: version", async () => {
    const expiresAt = api.in(DAY);
    const upload = await openChunks(user, { expiryOf: 'version', expiresAt });
    const { id } = await data(upload.complete(await upload.putAll()));
    expect(await history(user, id)).toMatchObject([{ expiresAt }]);
  });

  it('takes an empty file with no parts at all', async () => {
    const file = await data((await openChunks(user, { bytes: '' })).complete([]));
    expect(await hashAt(file.url)).toBe(sha256(''));
  });
});

it.each(['/api/files/chunks', '/api/uploads'])(
  'cancels at %s, and frees the parts and the quota',
  async (path) => {
    const before = (await api.stack.listMultipartUploads()).length;
    const upload = await openChunks(user);
    const parts = await upload.putAll();
    await body(user.delete(`${path}/${upload.uploadId}`), 204);
    expect(await statusOf(upload.complete(parts))).toBe(404);
    expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
    await eventually(() => api.stack.listMultipartUploads()).toHaveLength(before);
  },
);

it('is hidden from other users', async () => {
  const upload = await openChunks(user);
  const stranger = await api.newUser();
  const { path } = upload;
  const finish = stranger.post(`${path}/complete`, { parts: await upload.putAll() });
  for (const reply of [finish, stranger.get(path), stranger.get(`${path}/part/1`), stranger.delete(path)]) {
    await refusal(reply, 404);
  }
});

it("is held to the user's plan, and to 10 GB", async () => {
  await body(start(user, 500 * MB));
  await refusal(start(user, 500 * MB + 1), 413, 'FILE_TOO_LARGE');
  const unbounded = await api.newUser({ maxFileSize: 100 * GB, quota: null });
  expect(await body(start(unbounded, 10 * GB))).toMatchObject({ partSize: 5 * MB });
  await refusal(start(unbounded, 10 * GB + 1), 413, 'FILE_TOO_LARGE');
});

it('signs 1,000 parts a request, and names at most ten that are missing', async () => {
  const path = `/api/files/chunks/${(await body(start(api.admin, 1001 * 5 * MB))).uploadId}`;
  const { urls } = await body(api.admin.get(`${path}?sign=2-1001`));
  expect(urls.map(({ partNumber }) => partNumber)).toEqual(range(1000, 2));
  expect(await refusal(api.admin.get(`${path}?sign=1-1001`), 400)).toMatch(/1,?000/);
  expect((await refusal(api.admin.post(`${path}/complete`, { parts: [] }), 400)).length).toBeLessThan(300);
});
