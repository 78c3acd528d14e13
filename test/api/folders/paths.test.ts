import { beforeEach, describe, expect, it } from 'vitest';
import { HOUR, eventually, expectAfter, usage, useApi } from '../support/api.ts';
import {
  contents,
  entries,
  fileText,
  inTrash,
  invite,
  makeFolder,
  move,
  paths,
  postTo,
  restore,
  store,
  trash,
} from '../support/folders.ts';
import { atOnce, body, data, refusal, statusOf } from '../support/http.ts';
import {
  change,
  complete,
  declare,
  form,
  guestGets,
  history,
  metadata,
  openChunks,
  openUpload,
  putAndWait,
  upload,
  uploadStatus,
  versionNumbers,
} from '../support/uploads.ts';
import { sha256 } from '../../fixtures/bytes.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner, { name: 'Work' });
});

describe('an upload to a path', () => {
  it('makes a file, then versions, and nothing of the same bytes', async () => {
    const first = await store(owner, folder, 'a/b.txt', 'one', { modifiedAt: '2020-02-03T04:05:06.789Z' });
    expect((await entries(owner, folder)).data).toMatchObject([
      { id: first.fileId, modifiedAt: '2020-02-03T04:05:06.789Z' },
    ]);
    expect(await body(postTo(owner, folder, 'a\\b.txt', 'one'))).toMatchObject({ ...first, unchanged: true });

    expect(await store(owner, folder, 'a/b.txt', 'two')).toMatchObject({
      fileId: first.fileId,
      versionNumber: 2,
    });
    expect(await store(owner, folder, 'a/b.txt', 'one')).toMatchObject({ versionNumber: 3 });
    await refusal(postTo(owner, folder, 'a/b.txt', 'late', { baseVersion: 2 }), 409, 'VERSION_CONFLICT');
    expect(await metadata(owner, first.fileId)).toMatchObject({
      name: 'b.txt',
      folderId: folder.id,
      path: 'a/b.txt',
    });
  });

  it('does the same by hash, by presigned URL and in chunks, and always starts private', async () => {
    const newObjects = await api.watchBucket();
    const file = (bytes) => ({ folderId: folder.id, name: 'a.txt', bytes });
    const inChunks = async (bytes) => {
      const chunks = await openChunks(owner, file(bytes));
      return data(chunks.complete(await chunks.putAll()));
    };
    const { id, visibility } = await inChunks('one');
    await inChunks('one');
    const same = await openUpload(owner, file('one'));
    expect((await putAndWait(owner, same)).result).toMatchObject({ unchanged: true });
    await body(complete(owner, same), 200);
    await body(owner.post('/api/files/upload', declare({ ...file('one'), sha256: sha256('one') }).json), 200);
    await putAndWait(owner, await openUpload(owner, file('two')));

    expect([visibility, await versionNumbers(owner, id)]).toEqual(['PRIVATE', [1, 2]]);
    expect(await usage(owner)).toEqual({ usedBytes: 6, reservedBytes: 0 });
    await eventually(async () => (await newObjects()).length).toBe(2);
  });

  it('applies a protection or an expiry even to the same bytes', async () => {
    const { fileId } = await store(owner, folder, 'a.txt');
    await change(owner, fileId, { visibility: 'PUBLIC' });
    expect((await entries(owner, folder)).data).toMatchObject([{ visibility: 'PUBLIC' }]);
    await store(owner, folder, 'a.txt', 'a.txt', { password: 'pw' });
    expect(await guestGets(api, fileId)).toBe(401);
    expectAfter((await store(owner, folder, 'a.txt', 'a.txt', { expires: 1 })).expiresAt, api.in(0), HOUR);
  });

  it('makes one file of simultaneous first uploads', async () => {
    const made = await atOnce(6, (n) => store(owner, folder, 'new/a.txt', `text ${n}`));
    expect(new Set(made.map(({ fileId }) => fileId)).size).toBe(1);
    expect(await versionNumbers(owner, made[0].fileId)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('starts a new file where the last has expired', async () => {
    const old = await store(owner, folder, 'a.txt', 'old', { expires: 1 });
    api.stack.advanceClock(2 * HOUR);
    const fresh = await store(owner, folder, 'a.txt', 'new');
    await api.prune();

    expect(fresh.fileId).not.toBe(old.fileId);
    expect(await contents(owner, folder)).toEqual({ 'a.txt': 'new' });
  });

  it("is an editor's to make, on the owner's quota, until the role is taken away", async () => {
    const editor = await api.newUser();
    await invite(owner, folder, editor, 'EDITOR');
    const { fileId } = await store(editor, folder, 'a.txt', 'four');
    const ticket = await openUpload(editor, { folderId: folder.id });
    await invite(owner, folder, editor, 'VIEWER');

    expect(await history(owner, fileId)).toMatchObject([{ createdBy: editor.username }]);
    expect(await uploadStatus(editor, ticket)).toMatchObject({ status: 'rejected' });
    expect([await usage(owner), await usage(editor)]).toMatchObject([
      { usedBytes: 4, reservedBytes: 0 },
      { usedBytes: 0 },
    ]);
  });

  it('is refused beside fileId, and on the routes that always make a link', async () => {
    const { fileId } = await upload(owner);
    await refusal(postTo(owner, folder, 'a.txt', 'x', { fileId }), 400);
    for (const route of ['/api/files', '/'])
      expect(await statusOf(owner.post(route, form({ folderId: folder.id })))).toBe(400);
  });
});

describe('a path', () => {
  it('is kept as typed, and compared in NFC with its case', async () => {
    const decomposed = 'Café/é.txt'.normalize('NFD');
    await store(owner, folder, decomposed, 'one');
    await store(owner, folder, decomposed.normalize('NFC'), 'two');
    await store(owner, folder, 'café/é.txt', 'three');
    expect(await contents(owner, folder)).toEqual({ [decomposed]: 'two', 'café/é.txt': 'three' });
  });

  it('may fill its 1,000 bytes and 32 parts in any script', async () => {
    const wide = `${'語'.repeat(200)}/${'語'.repeat(133)}`;
    const deep = `${'d/'.repeat(31)}a`;
    for (const path of [wide, deep]) await store(owner, folder, path);
    for (const path of [`${wide}a`, `d/${deep}`])
      await refusal(postTo(owner, folder, path), 400, 'INVALID_PATH');
    expect(await paths(owner, folder, { limit: 1 })).toEqual([deep, wide]);
    expect((await entries(owner, folder, { limit: 1, delimiter: '/' })).directories).toHaveLength(2);
  });

  it('is refused if it is absolute, or has an empty or dotted part', async () => {
    for (const path of ['/a', '\\a', 'C:\\a', 'a//b', 'a/', '../a', 'a/./b', 'a\\..\\b', 'a\tb'])
      await refusal(postTo(owner, folder, path), 400, 'INVALID_PATH');
  });

  it('is a file or a directory, never both, also on the way back from the trash', async () => {
    const file = await store(owner, folder, 'a/b');
    for (const path of ['a', 'a/b/c']) await refusal(postTo(owner, folder, path), 409, 'PATH_TAKEN');
    await trash(owner, file);
    await store(owner, folder, 'a/b/c');

    await refusal(restore(owner, file), 409, 'PATH_TAKEN');
    await refusal(postTo(owner, folder, 'a/b'), 409, 'PATH_TAKEN');
  });

  it('meets the deny list, whatever the name beside it', async () => {
    await refusal(postTo(owner, folder, 'run.exe'), 415);
    await refusal(move(owner, await store(owner, folder, 'a.txt'), { path: 'run.exe' }), 415);
  });
});

describe('a move', () => {
  it('keeps the id, the link and the history, into, between and out of folders', async () => {
    const second = await makeFolder(owner);
    const file = await upload(owner, { name: 'a.txt', visibility: 'PUBLIC' });
    await upload(owner, { name: 'a.txt', fileId: file.fileId, bytes: 'two' });

    expect(await data(move(owner, file, { folderId: folder.id }))).toMatchObject({ path: 'a.txt' });
    await data(move(owner, file, { path: 'a.txt/b.txt' }));
    expect(await data(move(owner, file, { name: 'c.txt' }))).toMatchObject({ path: 'a.txt/c.txt' });
    await data(move(owner, file, { folderId: second.id, path: 'd.txt' }));
    expect([await paths(owner, folder), await paths(owner, second)]).toEqual([[], ['d.txt']]);
    await data(move(owner, file, { folderId: null }));

    expect(await body(owner.get('/api/files'))).toMatchObject([{ fileId: file.fileId, filename: 'd.txt' }]);
    expect([await guestGets(api, file.fileId), await versionNumbers(owner, file.fileId)]).toEqual([
      'two',
      [1, 2],
    ]);
    expect(await metadata(api.anonymous, file.fileId)).not.toHaveProperty('path');
  });

  it('never takes the path of a file in use', async () => {
    const a = await store(owner, folder, 'a');
    const b = await store(owner, folder, 'b');
    await refusal(move(owner, a, { path: 'b' }), 409, 'PATH_TAKEN');
    expect(await contents(owner, folder)).toEqual({ a: 'a', b: 'b' });
    expect(await fileText(owner, b)).toBe('b');
  });

  it('takes the path of a file in the trash, which then comes back only under a free one', async () => {
    const a = await store(owner, folder, 'a');
    const b = await store(owner, folder, 'b');
    await trash(owner, b);
    await data(move(owner, a, { path: 'b' }));
    const restoreAs = (path) => owner.post(`/api/files/${b.fileId}/restore`, { path });

    await refusal(restore(owner, b), 409, 'PATH_TAKEN');
    await refusal(restoreAs('b/c'), 409, 'PATH_TAKEN');
    await refusal(restoreAs('../c'), 400, 'INVALID_PATH');
    await refusal(restoreAs('c.exe'), 415);
    await trash(owner, a);
    expect(await inTrash(owner, `?folderId=${folder.id}`)).toEqual(['b', 'b']);
    await data(restore(owner, b));
    await data(owner.post(`/api/files/${a.fileId}/restore`, { path: 'c' }));

    expect(await contents(owner, folder)).toEqual({ b: 'b', c: 'a' });
  });

  it("is an editor's within the folder, and nobody's into another's folder", async () => {
    const editor = await api.newUser();
    await invite(owner, folder, editor, 'EDITOR');
    const file = await store(owner, folder, 'a');

    await data(move(editor, file, { path: 'b' }));
    await refusal(move(editor, file, { path: 'c', visibility: 'PUBLIC' }), 403);
    await refusal(move(editor, file, { folderId: null }), 403);
    await refusal(move(editor, file, { folderId: (await makeFolder(editor)).id }), 403);
    await refusal(move(editor, await upload(editor), { folderId: folder.id }), 403);
    await data(move(owner, file, { folderId: null }));
    await refusal(editor.get(`/api/files/${file.fileId}`), 404);
  });
});
