import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, HOUR, eventually, usage, useApi } from '../support/api.ts';
import {
  entries,
  fileText,
  inTrash,
  invite,
  makeFolder,
  move,
  paths,
  restore,
  store,
  trash,
} from '../support/folders.ts';
import { atOnce, body, data, inTurn, refusal, savedName, send, tally } from '../support/http.ts';
import { change, guestGets, openUpload, uploadStatus } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner, { name: 'Work' });
});

const names = async (user) =>
  (await data(user.get('/api/folders'))).map(({ name, role }) => `${name} ${role}`);

it('starts private, and is listed for its owner and collaborators', async () => {
  const other = await api.newUser();
  await invite(owner, folder, other, 'VIEWER');
  await makeFolder(other, { name: 'Work' });

  expect(folder).toMatchObject({
    owner: owner.username,
    visibility: 'PRIVATE',
    password: false,
    linkExpiresAt: null,
  });
  expect(await names(owner)).toEqual(['Work OWNER']);
  expect(await names(other)).toEqual(['Work OWNER', 'Work VIEWER']);
  await data(other.delete(`${folder.route}/collaborators/${other.username}`));
  expect(await names(other)).toEqual(['Work OWNER']);
  expect(await data(owner.get(`${folder.route}/collaborators`))).toEqual([]);
});

it('has a name that its owner uses once, in any Unicode form, also at the same moment', async () => {
  const replies = await atOnce(4, (n) =>
    owner.post('/api/folders', { name: 'Café'.normalize(n % 2 ? 'NFC' : 'NFD') }),
  );
  expect(tally(replies)).toEqual({ 201: 1, 409: 3 });

  await refusal(owner.patch(folder.route, { name: 'Café' }), 409, 'NAME_TAKEN');
  await data(owner.patch(folder.route, { name: 'Old work' }));
  await makeFolder(owner, { name: 'Work' });
  expect(await data(owner.get(folder.route))).toMatchObject({ name: 'Old work' });
});

it.each(['', ' ', 'a/b', 'a\nb', '..', 'x'.repeat(256), null, 5])('refuses the name %j', async (name) => {
  await refusal(owner.post('/api/folders', { name }), 400);
});

it('keeps the link settings that it is given', async () => {
  const settings = { visibility: 'PUBLIC', password: 'pw', linkExpiresAt: api.in(DAY) };
  const made = await makeFolder(owner, settings);
  expect(made).toMatchObject({ ...settings, password: true });
  expect(await data(owner.patch(made.route, { password: null }))).toMatchObject({
    ...settings,
    password: false,
  });
});

it('refuses a protection that a folder cannot have', async () => {
  for (const field of [{ maxDownloads: 1 }, { expires: '1d' }, { expiresAt: api.in(DAY) }]) {
    await refusal(owner.post('/api/folders', { name: 'New', ...field }), 400);
    await refusal(owner.patch(folder.route, field), 400);
  }
});

it('is deleted at once, and then frees all that it held but what has moved out', async () => {
  const [kept, gone, trashed] = await inTurn(3, (n) => store(owner, folder, `a/${n}.txt`));
  await change(owner, gone.fileId, { visibility: 'PUBLIC' });
  await trash(owner, trashed);
  await data(move(owner, kept, { folderId: null }));
  const ticket = await openUpload(owner, { folderId: folder.id });
  api.stack.events.hold();

  await data(owner.delete(folder.route));

  expect(await guestGets(api, gone.fileId)).toBe(404);
  expect([await names(owner), await inTrash(owner)]).toEqual([[], []]);
  await refusal(restore(owner, trashed), 404);
  await api.stack.events.release();
  await eventually(() => usage(owner)).toEqual({ usedBytes: 'a/1.txt'.length, reservedBytes: 0 });
  expect(await uploadStatus(owner, ticket)).toMatchObject({ status: 'rejected' });
  expect(await fileText(owner, kept)).toBe('a/1.txt');

  api.stack.advanceClock(HOUR);
  await api.prune();
  expect((await api.stack.scanTable()).filter(({ pk }) => pk.includes(folder.id))).toEqual([]);
});

describe('its list', () => {
  const PATHS = ['a b.txt', 'a.txt', 'a/1.txt', 'a/b/2.txt', 'a/b/3.txt', 'a0.txt', 'z/𝒳/4.txt'];
  beforeEach(() => Promise.all(PATHS.map((path) => store(owner, folder, path))));

  it.each([1, 2, 1000])('goes by path, and by level, in pages of %i', async (limit) => {
    expect(await paths(owner, folder, { limit })).toEqual(PATHS);
    expect(await entries(owner, folder, { limit, delimiter: '/' })).toMatchObject({
      data: [{ path: 'a b.txt' }, { path: 'a.txt' }, { path: 'a0.txt' }],
      directories: ['a/', 'z/'],
    });
    expect(await entries(owner, folder, { limit, delimiter: '/', prefix: 'a/' })).toMatchObject({
      data: [{ path: 'a/1.txt' }],
      directories: ['a/b/'],
    });
    expect(await paths(owner, folder, { limit, q: 'A/B' })).toEqual(['a/b/2.txt', 'a/b/3.txt']);
  });

  it('leaves out a directory with nothing in use, and keeps its files out of the plain list', async () => {
    const [{ id: fileId }] = (await entries(owner, folder, { prefix: 'z/' })).data;
    await trash(owner, { fileId });

    expect((await entries(owner, folder, { delimiter: '/' })).directories).toEqual(['a/']);
    expect(await body(owner.get('/api/files'))).toEqual([]);
  });

  it('gives URLs only when asked, which save under the last part of the path', async () => {
    expect((await entries(owner, folder)).data[0]).not.toHaveProperty('url');
    const [{ url }] = (await entries(owner, folder, { prefix: 'a/b/2', urls: true })).data;
    const reply = await send('GET', url);
    expect([reply.text, savedName(reply)]).toEqual(['a/b/2.txt', '2.txt']);
  });

  it('refuses a query that it cannot read', async () => {
    for (const query of [
      'delimiter=-',
      'at=yesterday',
      'cursor=!',
      `prefix=${'é'.repeat(600)}`,
      'prefix=%00',
    ])
      await refusal(owner.get(`${folder.route}/files?${query}`), 400);
  });
});
