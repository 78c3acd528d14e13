import { beforeEach, describe, expect, it } from 'vitest';
import { MB, noise, sha256 } from '../../fixtures/bytes.ts';
import { pe } from '../../fixtures/programs.ts';
import { eventually, usage, useApi } from '../support/api.ts';
import { atOnce, body, bytesOf, refusal, send, statusOf, textOf } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { complete, openUpload, put, putAndWait, upload, uploadStatus } from '../support/uploads.ts';
import { leavesNothing } from '../support/ways.ts';

const api = useApi();
let user;

beforeEach(async () => {
  user = await api.newUser();
});

describe('a presigned upload', () => {
  it('is pending until its bytes come, and then appears with no further call', async () => {
    const ticket = await openUpload(user, { bytes: 'hello', sha256: sha256('hello').toUpperCase() });
    expect(await body(user.get(ticket.statusUrl))).toEqual({ uploadId: ticket.uploadId, status: 'pending' });
    expect(await body(user.get('/api/files'))).toEqual([]);
    expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 5 });
    expect(Date.parse(ticket.urlExpiresAt)).toBeGreaterThan(api.stack.now());

    const { status, result } = await putAndWait(user, ticket);
    expect(status).toBe('ready');
    expect(result).toMatchObject({ versionNumber: 1, size: 5, sha256: sha256('hello') });
    expect(await textOf(user.get(`/api/files/${result.fileId}`))).toBe('hello');
    expect(await uploads.metadata(user, result.fileId)).toMatchObject({ visibility: 'PRIVATE' });
    expect(await usage(user)).toEqual({ usedBytes: 5, reservedBytes: 0 });
  });

  it('carries 100 MB there and back, and refuses one byte more', async () => {
    const bytes = noise(100 * MB);
    const { result } = await putAndWait(user, await openUpload(user, { name: 'big.bin', bytes }));
    expect(result.sha256).toBe(sha256(bytes));
    expect(sha256(await bytesOf(user.get(`/api/files/${result.fileId}`)))).toBe(result.sha256);
    const oneMore = { filename: 'big.bin', size: 100 * MB + 1 };
    await refusal(user.post('/api/files/upload', oneMore), 413, 'FILE_TOO_LARGE');
    await body(user.delete(`/api/files/${result.fileId}`));
  });

  it("keeps the user's text out of the object's key", async () => {
    const { uploadUrl } = await openUpload(user, { name: 'salaries.txt' });
    expect(uploadUrl).not.toMatch(new RegExp(`salaries|${user.username}`));
  });

  it('takes share settings for a new file', async () => {
    const ticket = await openUpload(user, { visibility: 'PUBLIC', password: 'pw', maxDownloads: 2 });
    const { result } = await putAndWait(user, ticket);
    const settings = { visibility: 'PUBLIC', password: true, maxDownloads: 2 };
    expect(await uploads.metadata(user, result.fileId)).toMatchObject(settings);
  });

  it('is hidden from other users', async () => {
    const ticket = await openUpload(user);
    const stranger = await api.newUser();
    await refusal(stranger.get(ticket.statusUrl), 404);
    await refusal(complete(stranger, ticket), 404);
    await refusal(stranger.delete(ticket.statusUrl), 404);
    expect(await body(stranger.get('/api/uploads'))).toEqual([]);
  });

  it('is listed while it is open, also by the file that it goes into', async () => {
    const { fileId } = await upload(user);
    const fresh = await openUpload(user, { name: 'new.txt', bytes: 'abc', sha256: sha256('abc') });
    const next = await openUpload(user, { fileId });
    expect(await body(user.get(`/api/uploads?fileId=${fileId}`))).toMatchObject([
      { uploadId: next.uploadId },
    ]);
    await putAndWait(user, next);
    const open = { filename: 'new.txt', size: 3, sha256: sha256('abc'), fileId: null, partSize: null };
    expect(await body(user.get('/api/uploads'))).toMatchObject([{ uploadId: fresh.uploadId, ...open }]);
  });
});

describe('complete', () => {
  it('answers 409 before the bytes come, and the upload goes on', async () => {
    const ticket = await openUpload(user);
    await refusal(complete(user, ticket), 409, 'UPLOAD_INCOMPLETE');
    expect(await putAndWait(user, ticket)).toMatchObject({ status: 'ready' });
  });

  it('makes one version, however often it races the event', async () => {
    const ticket = await openUpload(user, { fileId: (await upload(user)).fileId });
    await body(put(ticket, ticket.bytes));
    const answers = await atOnce(5, () => body(complete(user, ticket), 201));
    await api.stack.settle();
    const { result } = await uploadStatus(user, ticket);
    expect(answers).toEqual(Array(5).fill(result));
    expect(await uploads.versionNumbers(user, result.fileId)).toEqual([1, 2]);
    expect(await bytesOf(user.get(`/api/files/${result.fileId}`))).toEqual(ticket.bytes);
  });
});

describe('an upload URL', () => {
  it('takes only the declared length, with the headers that it came with', async () => {
    const ticket = await openUpload(user, { bytes: 'hello' });
    expect(await statusOf(put(ticket, Buffer.from('hello, world')))).toBe(403);
    expect(await statusOf(send('PUT', ticket.uploadUrl, { body: ticket.bytes }))).toBe(403);
    expect(await putAndWait(user, ticket)).toMatchObject({ status: 'ready' });
  });

  it('changes nothing when it is replayed', async () => {
    const ticket = await openUpload(user, { bytes: 'hello' });
    const { result } = await putAndWait(user, ticket);
    expect(await statusOf(put(ticket, Buffer.from('HELLO')))).toBe(412);
    await api.stack.settle();
    expect(await uploads.versionNumbers(user, result.fileId)).toEqual([1]);
    expect(await textOf(user.get(`/api/files/${result.fileId}`))).toBe('hello');
  });

  it('brings nothing back once the file is deleted', () =>
    leavesNothing(api, async (owner) => {
      const ticket = await openUpload(owner, { bytes: 'hello' });
      const { result } = await putAndWait(owner, ticket);
      await body(owner.delete(`/api/files/${result.fileId}`));
      await api.stack.settle();
      await put(ticket, Buffer.from('HELLO'));
    }));

  it('stores nothing once the upload is cancelled', () =>
    leavesNothing(api, async (owner) => {
      const ticket = await openUpload(owner);
      await body(owner.delete(ticket.statusUrl), 204);
      await put(ticket, ticket.bytes);
      await api.stack.settle();
      expect(await body(owner.get('/api/uploads'))).toEqual([]);
    }));
});

describe('the validator', () => {
  it('rejects a program named photo.png for good, and says why', () =>
    leavesNothing(api, async (owner) => {
      const ticket = await openUpload(owner, { name: 'photo.png', type: 'image/png', bytes: pe() });
      const rejected = await putAndWait(owner, ticket);
      expect(rejected).toMatchObject({ status: 'rejected', error: { status: 415, code: 'EXECUTABLE' } });
      await refusal(complete(owner, ticket), 415, 'EXECUTABLE');
      await api.stack.settle();
      await put(ticket, noise(ticket.bytes.length));
      await api.stack.settle();
      expect(await uploadStatus(owner, ticket)).toEqual(rejected);
    }));

  it('judges baseVersion at the commit', async () => {
    const { fileId } = await upload(user);
    const ticket = await openUpload(user, { fileId, baseVersion: 1 });
    await upload(user, { fileId });
    expect((await putAndWait(user, ticket)).error).toMatchObject({ status: 409, code: 'VERSION_CONFLICT' });
    expect(await uploads.versionNumbers(user, fileId)).toEqual([1, 2]);
  });

  it('does not revive a file that was deleted during the upload', () =>
    leavesNothing(api, async (owner) => {
      const { fileId } = await upload(owner);
      const ticket = await openUpload(owner, { fileId });
      await body(owner.delete(`/api/files/${fileId}`));
      expect((await putAndWait(owner, ticket)).error).toMatchObject({ status: 404 });
    }));

  it('keeps one copy when the same bytes arrive several times at once', async () => {
    const newObjects = await api.watchBucket();
    const tickets = await atOnce(4, () => openUpload(user, { bytes: 'twin' }));
    const verdicts = await Promise.all(tickets.map((ticket) => putAndWait(user, ticket)));
    await eventually(newObjects).toHaveLength(1);
    for (const { result } of verdicts)
      expect(await textOf(user.get(`/api/files/${result.fileId}`))).toBe('twin');
    expect(await usage(user)).toEqual({ usedBytes: 4, reservedBytes: 0 });
  });

  it('keeps a finished upload when it is cancelled too late', async () => {
    const ticket = await openUpload(user, { bytes: 'safe' });
    const { result } = await putAndWait(user, ticket);
    await refusal(user.delete(ticket.statusUrl), 409, 'UPLOAD_FINISHED');
    await api.stack.settle();
    expect(await textOf(user.get(`/api/files/${result.fileId}`))).toBe('safe');
  });
});
