import { beforeEach, describe, expect, it } from 'vitest';
import { sha256 } from '../../fixtures/bytes.ts';
import { DAY, eventually, expectAfter, usage, useApi } from '../support/api.ts';
import { atOnce, body, inTurn, range, refusal, statusOf, tally, textOf } from '../support/http.ts';
import { history, metadata, postForm, upload, versionNumbers, versionPath } from '../support/uploads.ts';

const api = useApi();
let user;
let newObjects;
let first;
let second;
let fileId;
let path;

beforeEach(async () => {
  newObjects = await api.watchBucket();
  user = await api.newUser();
  first = await upload(user, { name: 'draft.txt', bytes: 'one' });
  fileId = first.fileId;
  path = `/api/files/${fileId}`;
  second = await upload(user, { name: 'final.txt', bytes: 'second', fileId });
});

const revert = (version) => user.post(`${versionPath(version)}/revert`);
const storedSizes = async () => (await newObjects()).map(({ size }) => size).sort();

describe('uploading', () => {
  it('describes the version that it made, and starts the file private', async () => {
    expect(first).toMatchObject({
      versionNumber: 1,
      filename: 'draft.txt',
      size: 3,
      mimeType: 'text/plain',
      sha256: sha256('one'),
      scan: 'skipped',
      createdBy: user.username,
      expiresAt: null,
    });
    expectAfter(first.createdAt, api.stack.now(), 0);
    for (const id of [first.fileId, first.versionId]) expect(id).toMatch(/^[\w-]{20,}$/);
    expect(await metadata(user, fileId)).toMatchObject({ id: fileId, visibility: 'PRIVATE' });
  });

  it('keeps every version, and names the file after the latest', async () => {
    const [one, two] = [first, second].map((version) => ({ ...version, fileId: undefined }));
    expect(await history(user, fileId)).toEqual([one, two]);
    expect(await body(user.get(`${path}/versions?order=desc`))).toEqual([two, one]);
    expect(await body(user.get('/api/files'))).toEqual([
      expect.objectContaining({ fileId, filename: 'final.txt', latestVersion: two }),
    ]);
    expect(await textOf(user.get(path))).toBe('second');
    expect(await textOf(user.get(versionPath(first)))).toBe('one');
  });

  it('refuses a fileId that does not exist', async () => {
    await refusal(postForm(user, { fileId: 'A'.repeat(fileId.length) }), 404, 'NOT_FOUND');
    await refusal(postForm(user, { fileId: 'x'.repeat(3000) }), 404, 'NOT_FOUND');
    expect(await storedSizes()).toEqual([3, 6]);
  });

  it("does not find one file's version under another file", async () => {
    const mixed = versionPath({ ...first, fileId: (await upload(user)).fileId });
    for (const reply of [user.get(mixed), user.delete(mixed), user.post(`${mixed}/revert`)]) {
      await refusal(reply, 404);
    }
  });

  it('gives 50 writers at once 50 consecutive numbers', async () => {
    const made = await atOnce(50, (n) => upload(user, { fileId, bytes: `writer ${n}` }));
    expect(made.map(({ versionNumber }) => versionNumber).sort((a, b) => a - b)).toEqual(range(50, 3));
    expect(await versionNumbers(user, fileId)).toEqual(range(52));
    for (const [index, version] of made.entries()) {
      expect(await textOf(user.get(versionPath(version)))).toBe(`writer ${index + 1}`);
    }
  });
});

describe('baseVersion', () => {
  it('must be the latest live version', async () => {
    await refusal(postForm(user, { fileId, baseVersion: 1 }), 409, 'VERSION_CONFLICT');
    await refusal(postForm(user, { fileId, baseVersion: 3 }), 409, 'VERSION_CONFLICT');
    await body(user.delete(versionPath(second)));
    expect(await upload(user, { fileId, baseVersion: 1 })).toMatchObject({ versionNumber: 3 });
  });

  it('lets exactly one of several writers through, and keeps nothing of the others', async () => {
    const replies = await atOnce(6, (n) => postForm(user, { fileId, baseVersion: 2, bytes: `try ${n}` }));
    expect(tally(replies)).toEqual({ 201: 1, 409: 5 });
    await eventually(storedSizes).toEqual([3, 5, 6]);
  });
});

describe('reverting', () => {
  it('makes a new version with the old name and bytes and no expiry, and stores nothing', async () => {
    const third = await upload(user, { fileId, name: 'old.md', bytes: 'kept', expiresAt: api.in(DAY) });
    await upload(user, { fileId, bytes: 'newer' });
    const reverted = await body(revert(third));
    expect(reverted).toMatchObject({ fileId, versionNumber: 5, filename: 'old.md', expiresAt: null });
    expect(reverted.versionId).not.toBe(third.versionId);
    expect(await textOf(user.get(path))).toBe('kept');
    expect(await storedSizes()).toEqual([3, 4, 5, 6]);
  });

  it('keeps the bytes until the last version that uses them is deleted', async () => {
    const reverted = await body(revert(first));
    await body(user.delete(versionPath(first)));
    expect(await storedSizes()).toEqual([3, 6]);
    expect(await textOf(user.get(path))).toBe('one');
    await body(user.delete(versionPath(reverted)));
    expect(await usage(user)).toEqual({ usedBytes: 6, reservedBytes: 0 });
    await eventually(storedSizes).toEqual([6]);
  });

  it('never leaves a version without bytes when it races a delete', async () => {
    for (const round of range(6)) {
      const old = await upload(user, { fileId, bytes: `round ${round}` });
      await Promise.all([revert(old), user.delete(versionPath(old))]);
    }
    await api.stack.settle();
    for (const version of await history(user, fileId)) {
      expect(sha256(await textOf(user.get(versionPath({ fileId, ...version }))))).toBe(version.sha256);
    }
  });
});

describe("the latest version's expiry", () => {
  it('is set and cleared, and leaves older versions alone', async () => {
    for (const expiresAt of [api.in(DAY), null]) {
      expect(await body(user.patch(`${path}/expiration`, { expiresAt }))).toEqual({
        fileId,
        latestVersion: { versionId: second.versionId, versionNumber: 2, expiresAt, endsAt: expiresAt },
      });
      expect(await history(user, fileId)).toMatchObject([{ expiresAt: null }, { expiresAt }]);
    }
  });

  it('is not cleared by a request that lacks the key', async () => {
    expect(await refusal(user.patch(`${path}/expiration`, { until: null }), 400)).toContain('expiresAt');
  });
});

describe('deleting', () => {
  it('falls back to the version before, and never reuses a number', async () => {
    expect(await body(user.delete(versionPath(second)))).toEqual({ message: 'Version deleted successfully' });
    expect(await textOf(user.get(path))).toBe('one');
    expect(await body(user.get('/api/files'))).toMatchObject([{ filename: 'draft.txt' }]);
    for (const reply of [user.get(versionPath(second)), user.delete(versionPath(second)), revert(second)]) {
      await refusal(reply, 404);
    }
    expect(await upload(user, { fileId })).toMatchObject({ versionNumber: 3 });
  });

  it('ends the file with its last version', async () => {
    await Promise.all([first, second].map((version) => body(user.delete(versionPath(version)))));
    for (const reply of [user.get(path), user.get(`${path}/versions`), postForm(user, { fileId })]) {
      await refusal(reply, 404);
    }
    expect(await body(user.get('/api/files'))).toEqual([]);
  });

  it('removes a whole file, its quota and its objects', async () => {
    expect(await body(user.delete(path))).toEqual({ message: 'File and all versions deleted successfully' });
    expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
    for (const reply of [user.get(path), user.get(versionPath(first)), user.delete(path), revert(first)]) {
      await refusal(reply, 404);
    }
    await eventually(storedSizes).toEqual([]);
  });

  it('answers 204 to Prefer: return=minimal', async () => {
    expect(await statusOf(user.delete(path, { prefer: 'return=minimal' }))).toBe(204);
    await refusal(user.get(path), 404);
  });

  it('makes a long history vanish at once, and cleans up behind the scenes', async () => {
    await inTurn(40, (n) => (n % 2 ? revert(first) : upload(user, { fileId })));
    await body(user.delete(path));
    await refusal(user.get(versionPath(second)), 404);
    expect(await body(user.get('/api/files'))).toEqual([]);
    await eventually(() => usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
    await eventually(storedSizes).toEqual([]);
  });

  it('frees content once when the same delete comes five times at once', async () => {
    const copy = await upload(user, { bytes: 'one' });
    await atOnce(5, () => user.delete(versionPath(first)));
    expect(await storedSizes()).toEqual([3, 6]);
    expect(await textOf(user.get(`/api/files/${copy.fileId}`))).toBe('one');
    expect(await usage(user)).toEqual({ usedBytes: 9, reservedBytes: 0 });
  });
});
