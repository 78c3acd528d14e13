import { beforeEach, describe, expect, it } from 'vitest';
import { SERVER_ERROR } from '../../faults/support/faults.ts';
import { DAY, HOUR, useApi } from '../support/api.ts';
import {
  contents,
  entries,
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

it('undoes no move, and trashes a file that came in later', async () => {
  const renamed = await store(owner, folder, 'a');
  const left = await store(owner, folder, 'b');
  const outsider = await upload(owner);
  const at = moment(api);
  await data(move(owner, renamed, { path: 'c' }));
  await data(move(owner, left, { folderId: null }));
  await data(move(owner, outsider, { folderId: folder.id }));

  expect(await rewind(owner, folder, at)).toEqual({ trashed: 1 });
  expect(await contents(owner, folder)).toEqual({ c: 'a' });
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

it('reaches every one of more changes than a head keeps', async () => {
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
