import { beforeEach, describe, expect, it } from 'vitest';
import { expectSoundAfterPrune } from '../../faults/support/audit.ts';
import { HOUR, MINUTE, useApi } from '../support/api.ts';
import {
  changes,
  invite,
  logOf,
  makeFolder,
  moment,
  move,
  restore,
  store,
  trash,
} from '../support/folders.ts';
import { body, data, refusal, statusOf } from '../support/http.ts';
import { versionPath } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner);
});

it('tells who did what, newest first', async () => {
  const editor = await api.newUser();
  await invite(owner, folder, editor, 'EDITOR');
  const file = await store(owner, folder, 'a', 'one');
  await store(editor, folder, 'a', 'three');
  await data(move(editor, file, { path: 'b' }));
  await trash(owner, file);
  await data(restore(editor, file));
  await data(owner.patch(`/api/files/${file.fileId}`, { password: 'no change to the folder' }));
  await data(move(owner, file, { folderId: null }));

  const { data: rows } = await changes(editor, folder, { limit: 4 });

  const o = owner.username;
  const e = editor.username;
  expect(
    rows.map((row) => [row.action, row.fromPath, row.path, row.versionNumber, row.size, row.by]),
  ).toEqual([
    ['moved', 'b', null, 2, 5, o],
    ['restored', null, 'b', 2, 5, e],
    ['trashed', null, 'b', 2, 5, o],
    ['moved', 'a', 'b', 2, 5, e],
    ['changed', null, 'a', 2, 5, e],
    ['added', null, 'a', 1, 3, o],
  ]);
  expect(rows.at(-1)).toMatchObject({ fileId: file.fileId, at: file.createdAt });
});

it('gives only the owner the id of a file that has left and has a link', async () => {
  const viewer = await api.newUser();
  await invite(owner, folder, viewer, 'VIEWER');
  const own = await store(owner, folder, 'own link');
  const inOther = await store(owner, folder, 'in a shared folder');
  await data(move(owner, own, { folderId: null, visibility: 'PUBLIC' }));
  await data(move(owner, inOther, { folderId: (await makeFolder(owner, { visibility: 'PUBLIC' })).id }));
  const idsFor = async (user) => [...new Set((await changes(user, folder)).data.map(({ fileId }) => fileId))];

  expect(await idsFor(owner)).toEqual([inOther.fileId, own.fileId]);
  const standIns = await idsFor(viewer);
  expect(await Promise.all(standIns.map((id) => statusOf(viewer.get(`/api/files/${id}`))))).toEqual([
    404, 404,
  ]);
});

it('takes a prefix and two times, and a move matches by either path', async () => {
  const file = await store(owner, folder, 'in/a');
  const after = moment(api);
  await store(owner, folder, 'b');
  await data(move(owner, file, { path: 'out/a' }));
  const before = moment(api);
  await store(owner, folder, 'in/c');

  expect(await logOf(owner, folder, { prefix: 'in/', limit: 1 })).toEqual([
    'added in/a',
    'moved in/a out/a',
    'added in/c',
  ]);
  expect(await logOf(owner, folder, { after, before, limit: 1 })).toEqual(['added b', 'moved in/a out/a']);
});

it('shows by the next prune what has expired, and what came up in its place', async () => {
  await store(owner, folder, 'a', 'stays');
  await store(owner, folder, 'a', 'goes', { expires: 1 });
  await store(owner, folder, 'b', 'goes too', { expires: 3 });
  const { since } = await changes(owner, folder);
  for (let times = 0; times < 2; times++) {
    api.stack.advanceClock(2 * HOUR);
    await api.prune();
  }

  expect((await changes(owner, folder, { since })).data.slice(-3)).toMatchObject([
    { action: 'expired', path: 'a', versionNumber: 2, by: null },
    { action: 'changed', path: 'a', versionNumber: 1, by: null },
    { action: 'expired', path: 'b', versionNumber: 1, by: null },
  ]);
  await expectSoundAfterPrune(api.stack, [owner]);
});

it('records the deletion of a latest version', async () => {
  await store(owner, folder, 'a', 'one');
  await body(owner.delete(versionPath(await store(owner, folder, 'a', 'two'))));
  expect((await changes(owner, folder)).data.slice(0, 2)).toMatchObject([
    { action: 'changed', versionNumber: 1, by: owner.username },
    { action: 'deleted', versionNumber: 2, by: owner.username },
  ]);
});

describe('a follower', () => {
  const pathsSince = async (since, limit = 1000) => {
    const followed = await changes(owner, folder, { since, limit });
    return { since: followed.since, paths: followed.data.map(({ path }) => path) };
  };

  it('gets what is new, oldest first, and nothing again once it has settled', async () => {
    await store(owner, folder, 'old');
    api.stack.advanceClock(5 * MINUTE);
    const { since } = await changes(owner, folder);
    for (const path of ['c', 'a', 'b']) await store(owner, folder, path);
    api.stack.advanceClock(5 * MINUTE);

    const followed = await pathsSince(since, 2);

    expect([followed.paths, (await pathsSince(followed.since)).paths]).toEqual([['c', 'a', 'b'], []]);
  });

  it('misses no change that commits after a later one has been read', async () => {
    const { since } = await changes(owner, folder);
    const held = Promise.withResolvers();
    const arrived = Promise.withResolvers();
    const { stop } = api.stack.intercept((call) => {
      if (call.operation !== 'TransactWriteItems' || !JSON.stringify(call.input).includes('SPAN#slow'))
        return undefined;
      arrived.resolve();
      return held.promise;
    });
    const slow = store(owner, folder, 'slow');
    await arrived.promise;
    await store(owner, folder, 'quick');
    await store(owner, folder, 'quicker');
    const first = await pathsSince(since, 1);
    held.resolve();
    await slow.finally(stop);

    expect([first.paths, (await pathsSince(first.since)).paths]).toEqual([
      ['quick', 'quicker'],
      ['slow', 'quick', 'quicker'],
    ]);
  });

  it('learns of a deletion under its prefix, without the name', async () => {
    const { fileId } = await store(owner, folder, 'in/secret');
    const { since } = await changes(owner, folder);
    await body(owner.delete(`/api/files/${fileId}`));
    expect((await changes(owner, folder, { since, prefix: 'in/' })).data).toMatchObject([
      { action: 'deleted', fileId, path: null },
    ]);
  });
});

it('refuses a cursor, a since or a time that is not one, and says which', async () => {
  const { since } = await changes(owner, await makeFolder(owner));
  const own = (await changes(owner, folder)).since;
  for (const [query, named] of [
    ['cursor=abc', 'cursor'],
    ['since=abc', 'since'],
    [`since=${since}`, 'since'],
    [`since=${own}&after=2026-01-01`, 'since'],
    ['after=yesterday', 'after'],
    ['before=2026-01-01T10:00', 'before'],
  ])
    expect(await refusal(owner.get(`${folder.route}/changes?${query}`), 400)).toContain(named);
});
