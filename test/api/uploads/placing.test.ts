import { beforeEach, describe, expect, it } from 'vitest';
import { HOUR, useApi } from '../support/api.ts';
import { entries, makeFolder, paths, store } from '../support/folders.ts';
import { body, data, refusal } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { declare, form, history, upload } from '../support/uploads.ts';
import { accepted, EVERY_WAY, leavesNothing, waysNamed } from '../support/ways.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner);
});

it.each(EVERY_WAY)('refuses a path without a folder by %s', (_, way) =>
  leavesNothing(api, async (user) => {
    for (const fields of [{}, { folderId: '' }])
      expect(await way(user, { path: 'tax/2031.txt', ...fields })).toMatchObject({ status: 400 });
  }),
);

it('refuses a path beside fileId, and a folder in two spellings that differ', async () => {
  const { fileId } = await store(owner, folder, 'a.txt');
  await refusal(uploads.postForm(owner, { fileId, path: 'b.txt' }), 400, 'INVALID_FIELD');
  await refusal(uploads.postForm(owner, { folderId: '', folder_id: folder.id }), 400);
  expect(await body(owner.get('/api/files'))).toEqual([]);
});

describe('a place in the query', () => {
  it('is applied as if it were in the body', async () => {
    const query = (path) => `?folder_id=${folder.id}&path=${path}`;
    const { fileId } = await body(owner.post(`/api/files/upload${query('form')}`, form()), 201);
    await data(owner.post(`/api/files/batch${query('batch')}`, uploads.batchForm([{}])));
    const { bytes, json } = declare();
    const chunks = uploads.chunked(
      owner,
      await body(owner.post(`/api/files/chunks${query('chunks')}`, json)),
      bytes,
    );
    expect(await data(chunks.complete(await chunks.putAll()))).toMatchObject({ visibility: 'PRIVATE' });

    expect(await paths(owner, folder)).toEqual(['batch', 'chunks', 'form']);
    await refusal(owner.post(`/api/files/upload?fileId=${fileId}&baseVersion=2`, form()), 409);
    expect(await body(owner.get('/api/files'))).toEqual([]);
  });

  it('is refused where the body names another, or the route makes no such file', async () => {
    const query = `?folderId=${folder.id}`;
    await refusal(
      owner.post(`/api/files/upload${query}`, form({ folderId: (await makeFolder(owner)).id })),
      400,
    );
    for (const route of ['/api/files', '/']) await refusal(owner.post(route + query, form()), 400);
    expect(await body(owner.get('/api/files'))).toEqual([]);
  });
});

it('takes a place on complete only if the upload began with it', async () => {
  const place = { folderId: folder.id, path: 'a/b.txt' };
  const loose = await uploads.openChunks(owner);
  const placed = await uploads.openChunks(owner, place);
  await refusal(loose.complete(await loose.putAll(), place), 400, 'INVALID_FIELD');
  const parts = await placed.putAll();
  await refusal(placed.complete(parts, { path: 'c.txt' }), 400, 'INVALID_FIELD');

  expect(await data(placed.complete(parts, place))).toMatchObject(place);
  expect(await body(owner.get('/api/files'))).toEqual([]);
});

describe('modifiedAt', () => {
  const modifiedAt = '2001-02-03T04:05:06.000Z';

  it.each(waysNamed('form', 'presigned', 'share form', 'chunks', 'paste'))(
    'is kept by %s',
    async (_, way) => {
      expect(await accepted(way, owner, { modifiedAt })).toMatchObject({ modifiedAt });
    },
  );

  it('is kept beside fileId, and refused where it is no time', async () => {
    const { fileId } = await store(owner, folder, 'a.txt');
    await upload(owner, { fileId, modifiedAt });
    await refusal(uploads.postForm(owner, { fileId, modifiedAt: 'noon' }), 400);
    expect((await entries(owner, folder)).data).toMatchObject([{ versionNumber: 2, modifiedAt }]);
  });
});

it.each(waysNamed('form', 'presigned'))('ends the whole file by %s, if expiryOf says so', async (_, way) => {
  const { fileId } = await accepted(way, owner, { expires: 1, expiryOf: 'file' });
  await upload(owner, { fileId });
  expect(await history(owner, fileId)).toMatchObject([{ expiresAt: null }, { expiresAt: null }]);
  api.stack.advanceClock(2 * HOUR);
  await refusal(owner.get(`/api/files/${fileId}`), 404);
});
