import { beforeEach, describe, expect, it } from 'vitest';
import { SERVER_ERROR } from '../../faults/support/faults.ts';
import { DAY, HOUR, useApi } from '../support/api.ts';
import {
  contents,
  entries,
  inTrash,
  invite,
  logOf,
  makeFolder,
  moment,
  move,
  paths,
  rewind,
  store,
  trash,
} from '../support/folders.ts';
import { body, data, inTurn, refusal } from '../support/http.ts';
import { change, guestGets, upload, versionPath } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner, { name: 'Work' });
});

it('lists and brings back any time, moves no bytes, and can be rewound', async () => {
  const empty = moment(api);
  const [, deleted] = await inTurn(3, (n) => store(owner, folder, `${n}.txt`, `first ${n}`));
  const good = moment(api);
  const before = await contents(owner, folder);
  await store(owner, folder, '1.txt', 'ruined');
  await trash(owner, deleted);
  await store(owner, folder, 'new.txt');
  const bad = moment(api);
  const after = await contents(owner, folder);
  const newObjects = await api.watchBucket();
  const counts = { reverted: 1, restored: 1, trashed: 1 };

  expect([await contents(owner, folder, empty), await contents(owner, folder, good)]).toEqual([{}, before]);
  expect(await rewind(owner, folder, good, { dryRun: true })).toEqual(counts);
  expect(await contents(owner, folder)).toEqual(after);
  expect(await rewind(owner, folder, good)).toEqual(counts);
  expect(await contents(owner, folder)).toEqual(before);
  expect(await rewind(owner, folder, good)).toEqual({});
  expect(await rewind(owner, folder, bad)).toEqual(counts);
  expect([await contents(owner, folder), await newObjects()]).toEqual([after, []]);
});

it.each(['dryRun=true', 'dry_run=1', 'dry-run'])('changes nothing with ?%s', async (query) => {
  const at = moment(api);
  await store(owner, folder, 'a.txt', 'kept');
  expect(await data(owner.post(`${folder.route}/rewind?${query}`, { at }))).toMatchObject({ trashed: 1 });
  expect(await contents(owner, folder)).toEqual({ 'a.txt': 'kept' });
  await data(owner.post(`${folder.route}/rewind?dryRun=false`, { at }));
  expect(await contents(owner, folder)).toEqual({});
});

it('is undone by a rewind to the time that it gives', async () => {
  const at = moment(api);
  await store(owner, folder, 'a');
  const { undoAt } = await data(owner.post(`${folder.route}/rewind`, { at }));
  expect(await rewind(owner, folder, undoAt)).toEqual({ restored: 1 });
});

describe('a rewind that is run again', () => {
  const run = (at, fields?) => data(owner.post(`${folder.route}/rewind`, { at, ...fields }));

  it('is undone as a whole after an interruption', async () => {
    await store(owner, folder, 'a', 'good');
    const at = moment(api);
    await Promise.all([store(owner, folder, 'a', 'bad'), store(owner, folder, 'b', 'new')]);
    // Newer files go first, so this fails it half-way.
    const { stop } = api.stack.intercept((call) =>
      call.operation === 'TransactWriteItems' && JSON.stringify(call.input).includes('VERSION#')
        ? SERVER_ERROR.verdict(call)
        : undefined,
    );
    await refusal(owner.post(`${folder.route}/rewind`, { at }).finally(stop), 503);
    expect(await contents(owner, folder)).toEqual({ a: 'bad' });
    moment(api);

    const { undoAt, ...finished } = await run(at);

    expect(finished).toMatchObject({ reverted: 1, trashed: 0, resumed: true });
    await rewind(owner, folder, undoAt);
    expect(await contents(owner, folder)).toEqual({ a: 'bad', b: 'new' });
  });

  it('repeats its undo where it had finished, until there is new work to undo', async () => {
    const at = moment(api);
    await store(owner, folder, 'a');
    const { undoAt } = await run(at);
    moment(api);
    for (const dryRun of [true, false])
      expect(await run(at, { dryRun })).toMatchObject({ undoAt, resumed: true });

    await store(owner, folder, 'b');
    moment(api);
    const second = await run(at);

    expect(second.resumed).toBe(false);
    await rewind(owner, folder, second.undoAt);
    expect(await paths(owner, folder)).toEqual(['b']);
  });
});

it('lets no later content come back when the latest version expires', async () => {
  await store(owner, folder, 'a', 'good');
  const at = moment(api);
  await store(owner, folder, 'a', 'bad');
  await store(owner, folder, 'a', 'good', { expires: 1 });

  expect([await rewind(owner, folder, at), await rewind(owner, folder, at)]).toEqual([{ reverted: 1 }, {}]);

  api.stack.advanceClock(2 * HOUR);
  expect(await contents(owner, folder)).toEqual({ a: 'good' });
});

it('turns a directory back into a file, and the other way', async () => {
  const file = await store(owner, folder, 'a');
  const inner = await store(owner, folder, 'b/c');
  const at = moment(api);
  await Promise.all([trash(owner, file), trash(owner, inner)]);
  await Promise.all([store(owner, folder, 'a/x'), store(owner, folder, 'b')]);

  expect(await rewind(owner, folder, at)).toEqual({ restored: 2, trashed: 2 });
  expect(await paths(owner, folder)).toEqual(['a', 'b/c']);
});

it.each([
  ['deleted', (version) => body(owner.delete(versionPath(version)))],
  ['expired', () => api.stack.advanceClock(2 * HOUR)],
])('leaves alone a file whose version from then has %s, and takes no older one for it', async (_, lose) => {
  await store(owner, folder, 'a', 'older');
  const then = await store(owner, folder, 'a', 'then', { expires: 1 });
  const at = moment(api);
  await store(owner, folder, 'a', 'now');
  await lose(then);
  await api.prune();

  expect(await entries(owner, folder, { at })).toMatchObject({ data: [], unrecoverable: ['a'] });
  expect(await rewind(owner, folder, at)).toEqual({ unrecoverable: 1 });
  expect(await contents(owner, folder)).toEqual({ a: 'now' });
});

describe('after moves', () => {
  const idsByPath = async (query?) =>
    Object.fromEntries((await entries(owner, folder, query)).data.map(({ path, id }) => [path, id]));

  it.each([
    ['a rename', 'a b', 'a>x', 1],
    ['a swap', 'a b', 'a>x b>a x>b', 2],
    ['a chain', 'a b c', 'c>d b>c a>b', 3],
    ['a chain the other way', 'b c d', 'b>a c>b d>c', 3],
    ['a circle', 'a b c', 'a>x b>a c>b x>c', 3],
    ['a file that became a directory', 'a b', 'a>x b>a/b', 2],
    ['a directory that became a file', 'a/b a/c d', 'a/b>b a/c>c d>a', 3],
    ['a move below its own path', 'a', 'a>x x>a/a', 1],
    ['a move up to its own directory', 'a/a', 'a/a>x x>a', 1],
  ])('undoes %s, and is undone', async (_, names, moves, moved) => {
    for (const path of names.split(' ')) await store(owner, folder, path);
    const at = moment(api);
    const before = await idsByPath();
    for (const [from, path] of moves.split(' ').map((each) => each.split('>')))
      await data(move(owner, { fileId: (await idsByPath())[from] }, { path }));
    const after = await idsByPath();

    expect(await idsByPath({ at })).toEqual(before);
    expect(await rewind(owner, folder, at, { dryRun: true })).toEqual({ moved });
    expect(await rewind(owner, folder, at)).toEqual({ moved });
    expect([await idsByPath(), await inTrash(owner)]).toEqual([before, []]);
    const [recorded] = await data(owner.get(`${folder.route}/snapshots`));
    expect(recorded).toMatchObject({ moved, trashed: 0, rewoundTo: at });
    expect(await rewind(owner, folder, recorded.startedAt)).toEqual({ moved });
    expect(await idsByPath()).toEqual(after);
  });

  it('brings back a trashed file whose path was taken, and one that was moved and changed', async () => {
    const a = await store(owner, folder, 'a');
    const b = await store(owner, folder, 'b');
    const at = moment(api);
    await trash(owner, b);
    await data(move(owner, a, { path: 'b' }));
    await store(owner, folder, 'b', 'changed');

    expect(await contents(owner, folder, at)).toEqual({ a: 'a', b: 'b' });
    expect(await rewind(owner, folder, at)).toEqual({ moved: 1, reverted: 1, restored: 1 });
    expect(await idsByPath()).toEqual({ a: a.fileId, b: b.fileId });
    expect(await contents(owner, folder)).toEqual({ a: 'a', b: 'b' });
  });

  it('makes one copy of a file that has left, with its protections, and changes no other folder', async () => {
    const other = await makeFolder(owner);
    const viewer = await api.newUser();
    await invite(owner, folder, viewer, 'VIEWER');
    const left = await store(owner, folder, 'a', 'then');
    await change(owner, left.fileId, { password: 'pw', maxDownloads: 3, visibility: 'PUBLIC' });
    const outsider = await upload(owner);
    const at = moment(api);
    await data(move(owner, left, { folderId: other.id }));
    await store(owner, other, 'a', 'later');
    await data(move(owner, outsider, { folderId: folder.id }));
    const without = moment(api);

    expect(await contents(owner, folder, at)).toEqual({ a: 'then' });
    expect(await entries(viewer, folder, { at })).toMatchObject({
      data: [],
      unrecoverable: ['a'],
      complete: false,
    });
    expect([await rewind(owner, folder, at), await rewind(owner, folder, at)]).toEqual([
      { restored: 1, trashed: 1 },
      {},
    ]);
    const { a: copy } = await idsByPath();
    expect(await data(owner.get(`/api/files/${copy}/metadata`))).toMatchObject({
      password: true,
      maxDownloads: 3,
      visibility: 'PRIVATE',
    });
    await rewind(owner, folder, without);
    await rewind(owner, folder, at);

    expect(await idsByPath()).toEqual({ a: copy });
    expect([await contents(owner, folder), await contents(owner, other)]).toEqual([
      { a: 'then' },
      { a: 'later' },
    ]);
    expect(await logOf(owner, other)).toEqual(['added a', 'changed a']);
  });
});

it('brings back the time of last change', async () => {
  const modifiedAt = '2001-02-03T04:05:06.000Z';
  await store(owner, folder, 'a', 'one', { modifiedAt });
  const at = moment(api);
  await store(owner, folder, 'a', 'two');
  await rewind(owner, folder, at);
  expect((await entries(owner, folder)).data).toMatchObject([{ versionNumber: 3, modifiedAt }]);
});

it('shows strangers no draft that it brings back', async () => {
  const { fileId } = await store(owner, folder, 'a', 'draft');
  const at = moment(api);
  await store(owner, folder, 'a', 'final');
  await change(owner, fileId, { visibility: 'PUBLIC' });

  await rewind(owner, folder, at);

  expect([await guestGets(api, fileId), await contents(owner, folder)]).toEqual([404, { a: 'draft' }]);
});

it('reaches every one of many changes', async () => {
  const times = await inTurn(55, async (n) => {
    await store(owner, folder, 'a', `text ${n % 5}`);
    return moment(api);
  });
  const numbers = times.map(async (at) => (await entries(owner, folder, { at })).data[0].versionNumber);

  expect(await Promise.all(numbers)).toEqual(times.map((_, index) => index + 1));
  await rewind(owner, folder, times[0]);
  expect(await contents(owner, folder)).toEqual({ a: 'text 1' });
});

it('refuses a time without a zone, and changes nothing for one to come', async () => {
  await store(owner, folder, 'a');
  for (const at of [undefined, '2026-03-05T14:00', '14:00', 5])
    await refusal(owner.post(`${folder.route}/rewind`, { at }), 400);
  expect(await rewind(owner, folder, api.in(DAY))).toEqual({});
});
