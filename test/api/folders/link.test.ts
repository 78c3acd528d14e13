import { beforeAll, describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE, useApi } from '../support/api.ts';
import {
  contents,
  entries,
  invite,
  makeFolder,
  moment,
  move,
  paths,
  restore,
  rewind,
  store,
  trash,
} from '../support/folders.ts';
import { body, data, inTurn, refusal, statusOf, textOf } from '../support/http.ts';
import {
  change,
  grant,
  guestGets,
  metadata,
  openChunks,
  suggest,
  upload,
  versionPath,
} from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;

beforeAll(async () => {
  owner = await api.newUser();
});

const openFolder = (fields?) => makeFolder(owner, { visibility: 'PUBLIC', ...fields });
const setLink = (folder, fields) => data(owner.patch(folder.route, fields));
const open = (folder) => setLink(folder, { visibility: 'PUBLIC' });
const drop = (version) => body(owner.delete(versionPath(version)));

/** What a guest gets of a folder's one file, which must be the same by its list and by the file's id. */
async function shown(folder, { fileId }) {
  const [listed = 404] = Object.values(await contents(api.anonymous, folder));
  expect(await guestGets(api, fileId)).toBe(listed);
  return listed;
}

describe("a folder's link", () => {
  it('gives guests the latest versions, and nothing of the owner, the history or the past', async () => {
    const folder = await openFolder();
    const first = await store(owner, folder, 'a/b.txt', 'first');
    await store(owner, folder, 'a/b.txt', 'second');
    const stranger = await api.newUser();

    const described = await data(api.anonymous.get(folder.route));
    const file = await data(api.anonymous.get(`/api/files/${first.fileId}/metadata`));
    expect(await shown(folder, first)).toBe('second');
    expect(JSON.stringify([described, file, await entries(api.anonymous, folder)])).not.toContain(
      owner.username,
    );
    await refusal(stranger.get(versionPath(first)), 403);
    await refusal(api.anonymous.get(`${folder.route}/files?at=${first.createdAt}`), 403);
  });

  it('ends at its time, with every URL that it gave, and when it is closed', async () => {
    const folder = await openFolder({ linkExpiresAt: api.in(MINUTE) });
    const file = await store(owner, folder, 'a.txt');
    const [{ url }] = (await entries(api.anonymous, folder, { urls: true })).data;
    const direct = await body(api.anonymous.get(`/api/files/${file.fileId}?redirect=false`));
    for (const each of [url, direct.url])
      expect(new URL(each).searchParams.get('X-Amz-Expires')).toMatch(/^([1-5]?\d|60)$/);

    api.stack.advanceClock(MINUTE);
    await refusal(api.anonymous.get(`${folder.route}/files`), 404);
    expect(await guestGets(api, file.fileId)).toBe(404);
    await open(folder);
    expect(await guestGets(api, file.fileId)).toBe('a.txt');
    await setLink(folder, { visibility: 'PRIVATE' });
    expect(await guestGets(api, file.fileId)).toBe(404);
  });

  it('holds its password on every route, and counts wrong tries over all its files', async () => {
    const folder = await openFolder({ password: 'piñata' });
    const { fileId } = await store(owner, folder, 'a.txt');
    const file = `/api/files/${fileId}`;
    const routes = [folder.route, `${folder.route}/files`, file, `${file}/download`, `${file}/metadata`];
    const knowing = api.anonymous.with({ 'x-file-password': encodeURIComponent('piñata') });

    for (const route of routes) {
      await refusal(api.anonymous.get(route), 401, 'PASSWORD_REQUIRED');
      expect(await statusOf(knowing.get(route))).toBe(200);
    }
    for (const route of [...routes, ...routes])
      await refusal(api.anonymous.get(route, { 'x-file-password': 'wrong' }), 401, 'WRONG_PASSWORD');
    await refusal(knowing.get(file), 429);
  });

  it('leaves out a file with a password or limit of its own, and the trash, even from directories and cursors', async () => {
    const folder = await openFolder();
    await store(owner, folder, 'a.txt');
    const hidden = [
      await store(owner, folder, 'b locked/b.txt', 'b', { password: 'own' }),
      await store(owner, folder, 'b limited.txt', 'b', { maxDownloads: 5 }),
      await store(owner, folder, 'b trashed.txt'),
    ];
    await trash(owner, hidden[2]);
    await store(owner, folder, 'c.txt');

    expect(await entries(api.anonymous, folder, { delimiter: '/', limit: 1 })).toMatchObject({
      data: [{ path: 'a.txt' }, { path: 'c.txt' }],
      directories: [],
    });
    const { pagination } = await body(api.anonymous.get(`${folder.route}/files?limit=1`));
    expect(Buffer.from(pagination.nextCursor, 'base64url').toString()).toBe('a.txt');
    expect(await paths(api.anonymous, folder, { q: 'b' })).toEqual([]);
    for (const { fileId } of hidden)
      expect(await guestGets(api, fileId, { 'x-file-password': 'own' })).toBe(404);
    expect((await entries(owner, folder)).data.map(({ inLink }) => inLink)).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  it("leaves a file's own link to its own rules", async () => {
    const folder = await openFolder({ password: 'folder' });
    const plain = await store(owner, folder, 'plain');
    const locked = await store(owner, folder, 'locked');
    await change(owner, plain.fileId, { visibility: 'PUBLIC' });
    await change(owner, locked.fileId, { visibility: 'PUBLIC', password: 'own' });

    expect(await guestGets(api, plain.fileId)).toBe('plain');
    expect(await guestGets(api, locked.fileId, { 'x-file-password': 'folder' })).toBe(401);
    expect(await guestGets(api, locked.fileId, { 'x-file-password': 'own' })).toBe('locked');
  });

  it('stops giving a file that is moved out', async () => {
    const folder = await openFolder();
    const file = await store(owner, folder, 'a.txt');
    await data(move(owner, file, { folderId: null }));
    expect(await shown(folder, file)).toBe(404);
  });

  it("lets a signed-in guest suggest only with the folder's password", async () => {
    const folder = await openFolder({ password: 'folder' });
    const { fileId } = await store(owner, folder, 'a.txt');
    await change(owner, fileId, { allowSuggestions: true });
    const guest = await api.newUser();

    await refusal(suggest(guest, fileId), 401);
    await data(suggest(guest.with({ 'x-file-password': 'folder' }), fileId));
    expect(await data(owner.get('/api/suggestions'))).toMatchObject([{ id: fileId, waitingSuggestions: 1 }]);
    await data(owner.post(`${folder.route}/trash`));
    expect(await data(owner.get('/api/suggestions'))).toEqual([]);
  });
});

it("tells a file's place only to those with a role on its folder", async () => {
  const folder = await makeFolder(owner);
  const { fileId } = await store(owner, folder, 'layoffs/list.txt');
  const editor = await api.newUser();
  await grant(owner, fileId, editor, 'EDITOR');
  async function told() {
    const chunks = await openChunks(editor, { fileId });
    return [
      await metadata(editor, fileId),
      ...(await data(editor.get('/api/files/shared'))),
      await data(chunks.complete(await chunks.putAll())),
    ];
  }

  const answers = await told();
  expect(answers).toMatchObject(Array(3).fill({ name: 'list.txt', folderId: null, path: null }));
  expect(JSON.stringify(answers)).not.toMatch(new RegExp(`${folder.id}|layoffs`));
  await invite(owner, folder, editor, 'VIEWER');
  expect(await told()).toMatchObject(Array(3).fill({ folderId: folder.id, path: 'layoffs/list.txt' }));
});

describe('a draft in a shared folder', () => {
  async function redacted(folder, fields?) {
    const draft = await store(owner, folder, 'a.txt', 'draft');
    return { draft, second: await store(owner, folder, 'a.txt', 'redacted', fields) };
  }

  it.each([
    ['expires', () => api.stack.advanceClock(2 * HOUR)],
    ['is deleted', drop],
  ])('stays hidden when the version after it %s', async (_, end) => {
    const folder = await makeFolder(owner);
    const { draft, second } = await redacted(folder, { expires: '1h' });
    await open(folder);
    expect(await shown(folder, draft)).toBe('redacted');

    await end(second);
    expect(await shown(folder, draft)).toBe(404);
    expect(await textOf(owner.get(`/api/files/${draft.fileId}`))).toBe('draft');
    await setLink(folder, { visibility: 'PUBLIC', linkExpiresAt: api.in(DAY) });
    expect(await shown(folder, draft)).toBe(404);
    await body(owner.post(`${versionPath(draft)}/revert`));
    expect(await shown(folder, draft)).toBe('draft');
  });

  it("stays hidden through an editor's move, trash and restore", async () => {
    const folder = await makeFolder(owner);
    const editor = await api.newUser();
    await invite(owner, folder, editor, 'EDITOR');
    const { draft } = await redacted(folder, { expires: '1h' });
    await open(folder);
    await trash(editor, draft);
    api.stack.advanceClock(2 * HOUR);
    await data(restore(editor, draft));
    await data(move(editor, draft, { path: 'b.txt' }));
    expect(await shown(folder, draft)).toBe(404);
  });

  it('stays hidden in a file that came into the open folder later', async () => {
    const folder = await openFolder();
    const draft = await upload(owner, { bytes: 'draft' });
    const second = await upload(owner, { fileId: draft.fileId, bytes: 'redacted' });
    await data(move(owner, draft, { folderId: folder.id }));
    await drop(await upload(owner, { fileId: draft.fileId, bytes: 'third' }));
    expect(await shown(folder, draft)).toBe('redacted');
    await drop(second);
    expect(await shown(folder, draft)).toBe(404);
  });

  it('stays hidden where it was made while the link was closed', async () => {
    const folder = await openFolder();
    await setLink(folder, { visibility: 'PRIVATE' });
    const { draft, second } = await redacted(folder);
    await open(folder);
    await drop(second);
    expect(await shown(folder, draft)).toBe(404);
  });

  it('stays hidden where it was trashed, and its path given new content', async () => {
    const folder = await openFolder();
    const old = await store(owner, folder, 'a.txt', 'withdrawn');
    await trash(owner, old);
    await drop(await store(owner, folder, 'a.txt', 'new'));
    expect(await shown(folder, old)).toBe(404);
  });

  it.each([{ password: 'pw' }, { maxDownloads: 1 }])(
    'stays hidden where %o kept it out',
    async (protection) => {
      const folder = await openFolder();
      const draft = await store(owner, folder, 'a.txt', 'secret', protection);
      const second = await store(owner, folder, 'a.txt', 'redacted');
      await change(owner, draft.fileId, { password: null, maxDownloads: null });
      expect(await shown(folder, draft)).toBe('redacted');

      await drop(second);
      expect(await shown(folder, draft)).toBe(404);
      await body(owner.post(`${versionPath(draft)}/revert`));
      expect(await shown(folder, draft)).toBe('secret');
    },
  );

  it('stays hidden when a rewind brings it back without the password that it had', async () => {
    const folder = await openFolder();
    const old = await store(owner, folder, 'a.txt', 'secret', { password: 'pw' });
    const at = moment(api);
    await trash(owner, old);
    await store(owner, folder, 'a.txt', 'new');
    expect(await shown(folder, old)).toBe('new');

    await rewind(owner, folder, at);

    expect([await shown(folder, old), await contents(owner, folder)]).toEqual([404, { 'a.txt': 'secret' }]);
  });

  it('is no draft if it was the latest while the link was open, however long ago', async () => {
    const folder = await makeFolder(owner);
    const { draft, second } = await redacted(folder);
    await drop(second);
    await open(folder);
    expect(await shown(folder, draft)).toBe('draft');

    await inTurn(50, (number) => store(owner, folder, 'a.txt', `try ${number}`, { expires: '1h' }));
    api.stack.advanceClock(2 * HOUR);
    expect(await shown(folder, draft)).toBe('draft');
  });
});

it('says in lists that a link is used up', async () => {
  const user = await api.newUser();
  const limited = { visibility: 'PUBLIC', maxDownloads: 1 };
  const folder = await makeFolder(user);
  const files = [await upload(user), await store(user, folder, 'a.txt')];
  const usedUp = async () =>
    [...(await body(user.get('/api/files'))), ...(await entries(user, folder)).data].map((row) => row.usedUp);
  for (const { fileId } of files) await change(user, fileId, limited);

  expect(await usedUp()).toEqual([false, false]);
  for (const { fileId } of files) await guestGets(api, fileId);
  expect(await usedUp()).toEqual([true, true]);
});
