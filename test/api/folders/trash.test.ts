import { beforeEach, describe, expect, it } from 'vitest';
import { png } from '../../fixtures/documents.ts';
import { DAY, eventually, expectAfter, usage, useApi } from '../support/api.ts';
import {
  contents,
  fileText,
  inTrash,
  invite,
  makeFolder,
  restore,
  store,
  trash,
} from '../support/folders.ts';
import { body, data, inTurn, refusal } from '../support/http.ts';
import {
  change,
  declare,
  form,
  grant,
  guestGets,
  metadata,
  openUpload,
  putAndWait,
  upload,
} from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner, { name: 'Work' });
});

describe('a file in the trash', () => {
  it('comes back as it was, and stays on the quota meanwhile', async () => {
    const viewer = await api.newUser();
    const file = await upload(owner, { bytes: 'kept', visibility: 'PUBLIC', maxDownloads: 3 });
    await grant(owner, file.fileId, viewer, 'VIEWER');
    const before = await metadata(owner, file.fileId);

    const trashed = await trash(owner, file);

    expectAfter(trashed.purgeAt, trashed.trashedAt, 30 * DAY);
    expect(await data(owner.get('/api/trash'))).toEqual([trashed]);
    expect([await body(owner.get('/api/files')), await data(viewer.get('/api/files/shared'))]).toEqual([
      [],
      [],
    ]);
    expect([await guestGets(api, file.fileId), (await usage(owner)).usedBytes]).toEqual([404, 4]);
    expect(await data(restore(owner, file))).toEqual(before);
    expect([await inTrash(owner), await fileText(viewer, file)]).toEqual([[], 'kept']);
  });

  it('is deleted after 30 days, or by its own expiry', async () => {
    const lasting = await store(owner, folder, 'a');
    const ending = await store(owner, folder, 'b', 'b', { expires: 1 });
    await trash(owner, lasting);
    expect((await trash(owner, ending)).purgeAt).toBe(ending.expiresAt);

    api.stack.advanceClock(29 * DAY);
    await api.prune();
    expect([await inTrash(owner), (await usage(owner)).usedBytes]).toEqual([['a'], 1]);
    api.stack.advanceClock(DAY);
    await refusal(restore(owner, lasting), 404);
    await api.prune();
    expect([await inTrash(owner), (await usage(owner)).usedBytes]).toEqual([[], 0]);
  });

  it('is not deleted at that time once it has been restored', async () => {
    const file = await store(owner, folder, 'a');
    await trash(owner, file);
    await data(restore(owner, file));
    api.stack.advanceClock(60 * DAY);
    await api.stack.expireItems();
    await api.prune();
    expect(await contents(owner, folder)).toEqual({ a: 'a' });
  });

  it('is continued by an upload to its path, privately', async () => {
    const viewer = await api.newUser();
    const file = await store(owner, folder, 'a.txt', 'old');
    await change(owner, file.fileId, { visibility: 'PUBLIC' });
    await grant(owner, file.fileId, viewer, 'VIEWER');
    await trash(owner, file);

    expect(await store(owner, folder, 'a.txt', 'new')).toMatchObject({
      fileId: file.fileId,
      versionNumber: 2,
    });

    expect([await guestGets(api, file.fileId), await inTrash(owner)]).toEqual([404, []]);
    await refusal(viewer.get(`/api/files/${file.fileId}`), 404);
    expect(await data(viewer.get('/api/files/shared'))).toEqual([]);
  });

  it.each([undefined, 'never'])(
    'gives new content at its path none of its settings (expires: %s)',
    async (expires) => {
      const { fileId } = await store(owner, folder, 'a.txt', 'old');
      await change(owner, fileId, { visibility: 'PUBLIC', maxDownloads: 1, allowSuggestions: true });
      expect(await guestGets(api, fileId)).toBe('old');
      await change(owner, fileId, { password: 'pw', expiresAt: api.in(DAY), linkExpiresAt: api.in(DAY) });
      await trash(owner, { fileId });

      expect(await store(owner, folder, 'a.txt', 'new', { expires })).toMatchObject({ fileId, endsAt: null });

      expect(await metadata(owner, fileId)).toMatchObject({
        expiresAt: null,
        linkExpiresAt: null,
        password: false,
        maxDownloads: null,
        downloads: 0,
        allowSuggestions: false,
      });
      api.stack.advanceClock(2 * DAY);
      await api.prune();
      expect(await contents(owner, folder)).toEqual({ 'a.txt': 'new' });
    },
  );

  it('is continued at the deepest path, whoever it was shared with', async () => {
    const path = `${'d/'.repeat(31)}a.png`;
    const { fileId } = await store(owner, folder, path, 'old');
    await inTurn(16, async () => grant(owner, fileId, await api.newUser(), 'VIEWER'));
    await trash(owner, { fileId });
    const { bytes, json } = declare({ bytes: png(), folderId: folder.id, path });
    const ticket = await body(owner.post('/api/files/upload', json), 202);

    expect(await putAndWait(owner, ticket, bytes)).toMatchObject({ result: { fileId, versionNumber: 2 } });
  });

  it('takes no version that was on its way', async () => {
    const file = await upload(owner);
    const ticket = await openUpload(owner, { fileId: file.fileId });
    await trash(owner, file);
    expect(await putAndWait(owner, ticket)).toMatchObject({ status: 'rejected' });
  });

  it('is not the answer to a repeated paste', async () => {
    const paste = async () => (await owner.post('/', form({ bytes: 'same' }))).text;
    const first = await paste();
    await trash(owner, (await body(owner.get('/api/files')))[0]);
    expect(await paste()).not.toBe(first);
  });

  it("is listed by folder for that folder's editors", async () => {
    const editor = await api.newUser();
    await invite(owner, folder, editor, 'EDITOR');
    await trash(editor, await store(owner, folder, 'x/a.txt'));

    expect([await inTrash(owner), await inTrash(editor)]).toEqual([['a.txt'], []]);
    expect(await inTrash(editor, `?folderId=${folder.id}&prefix=x/`)).toEqual(['a.txt']);
    await invite(owner, folder, editor, 'VIEWER');
    await refusal(editor.get(`/api/trash?folderId=${folder.id}`), 403);
  });
});

describe('a folder in the trash', () => {
  it('gives up its name, and comes back with its own trash and collaborators', async () => {
    const viewer = await api.newUser();
    await invite(owner, folder, viewer, 'VIEWER');
    await store(owner, folder, 'a');
    await trash(owner, await store(owner, folder, 'b'));

    await data(owner.post(`${folder.route}/trash`));

    expect([await inTrash(owner), await data(viewer.get('/api/folders'))]).toEqual([['Work'], []]);
    const usurper = await makeFolder(owner, { name: 'Work' });
    await refusal(owner.post(`${folder.route}/restore`), 409, 'NAME_TAKEN');
    await data(owner.delete(usurper.route));
    await data(owner.post(`${folder.route}/restore`));
    expect([await contents(viewer, folder), await inTrash(owner)]).toEqual([{ a: 'a' }, ['b']]);
  });

  it('is deleted with its files after 30 days', async () => {
    await store(owner, folder, 'a');
    await data(owner.post(`${folder.route}/trash`));
    api.stack.advanceClock(30 * DAY);

    await refusal(owner.post(`${folder.route}/restore`), 404);
    await api.prune();
    expect([await inTrash(owner), (await usage(owner)).usedBytes]).toEqual([[], 0]);
  });
});

it('deletes with ifTrashed only what is still there', async () => {
  const file = await store(owner, folder, 'a');
  for (const route of [`/api/files/${file.fileId}`, folder.route]) {
    await refusal(owner.delete(`${route}?ifTrashed=true`), 404);
    await data(owner.post(`${route}/trash`));
    await body(owner.delete(`${route}?ifTrashed=true`));
  }
  expect(await inTrash(owner)).toEqual([]);
});

it('is emptied of all that is in it, and of nothing else', async () => {
  const second = await makeFolder(owner);
  await store(owner, second, 'in a folder');
  await data(owner.post(`${second.route}/trash`));
  await store(owner, folder, 'kept');
  await inTurn(32, async (n) => trash(owner, await store(owner, folder, `${n}.txt`, 'kept')));
  await trash(owner, await upload(owner));

  expect(await data(owner.delete('/api/trash'))).toEqual({ deleted: 34, more: false });

  expect(await inTrash(owner)).toEqual([]);
  await eventually(() => usage(owner)).toEqual({ usedBytes: 4, reservedBytes: 0 });
  expect(await contents(owner, folder)).toEqual({ kept: 'kept' });
});
