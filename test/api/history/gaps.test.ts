import { beforeEach, describe, expect, it } from 'vitest';
import { expectSoundAfterPrune } from '../../faults/support/audit.ts';
import { losingEvents } from '../../faults/useCases/observe.ts';
import { DAY, HOUR, useApi } from '../support/api.ts';
import {
  changes,
  contents,
  entries,
  inTrash,
  makeFolder,
  moment,
  move,
  paths,
  rewind,
  store,
  trash,
} from '../support/folders.ts';
import { body, data, inTurn, refusal } from '../support/http.ts';
import { postBatch, versionPath } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let folder;

beforeEach(async () => {
  owner = await api.newUser();
  folder = await makeFolder(owner);
});

describe.each([
  ['deleted', (file) => body(owner.delete(`/api/files/${file.fileId}`))],
  ['emptied from the trash', (file) => trash(owner, file).then(() => data(owner.delete('/api/trash')))],
  ['purged', (file) => trash(owner, file).then(() => api.stack.advanceClock(31 * DAY))],
  [
    'deleted with the folder that it went to',
    async (file) => {
      const other = await makeFolder(owner);
      await data(move(owner, file, { folderId: other.id }));
      await body(owner.delete(other.route));
    },
  ],
])('a file that is %s', (_, erase) => {
  it('leaves a gap with no name, at once and after the scrub', async () => {
    const secret = `secret-${owner.username}`;
    const earlier = moment(api);
    await store(owner, folder, 'other/kept');
    await store(owner, folder, `dir/${secret}`, 'one');
    const file = await store(owner, folder, `dir/${secret}`, 'two');
    const at = moment(api);
    await data(move(owner, file, { path: `${secret}-renamed` }));
    async function expectGap() {
      const answers = [await entries(owner, folder, { at, limit: 1 }), await changes(owner, folder)];
      expect(answers[0]).toMatchObject({
        data: [{ path: 'other/kept' }],
        unrecoverable: [],
        complete: false,
        erased: 1,
      });
      expect(JSON.stringify(answers)).not.toContain('secret');
      expect(await entries(owner, folder, { at, delimiter: '/' })).toMatchObject({
        directories: ['other/'],
        complete: false,
      });
      for (const [query, complete] of [
        [{ at, prefix: 'dir/' }, false],
        [{ at, prefix: 'other/' }, true],
        [{ at: earlier }, true],
      ])
        expect((await entries(owner, folder, query)).complete).toBe(complete);
      expect(await data(owner.post(`${folder.route}/rewind`, { at, dryRun: true }))).toMatchObject({
        complete: false,
        erased: 1,
        changes: [],
      });
    }

    await losingEvents(api.stack, () => erase(file).then(expectGap));
    api.stack.advanceClock(HOUR);
    await api.prune();

    await expectGap();
    expect(JSON.stringify(await api.stack.scanTable())).not.toContain(secret);
    await expectSoundAfterPrune(api.stack, [owner]);
  });
});

it('names a file that has expired, before and after prune', async () => {
  await store(owner, folder, 'a', 'a', { expires: 1 });
  const during = moment(api);
  api.stack.advanceClock(2 * HOUR);
  const after = moment(api);
  for (const step of [() => undefined, api.prune]) {
    await step();
    expect(await entries(owner, folder, { at: during })).toMatchObject({
      unrecoverable: ['a'],
      complete: false,
      erased: 0,
    });
    expect(await entries(owner, folder, { at: after })).toMatchObject({
      data: [],
      unrecoverable: [],
      complete: true,
    });
  }
});

it('puts a file whose version is gone back at its path, and leaves its content', async () => {
  const then = await store(owner, folder, 'a', 'then');
  const other = await store(owner, folder, 'b');
  const at = moment(api);
  await store(owner, folder, 'a', 'now');
  await body(owner.delete(versionPath(then)));
  for (const [file, path] of [
    [then, 'x'],
    [other, 'a'],
    [then, 'b'],
  ])
    await data(move(owner, file, { path }));

  expect(await rewind(owner, folder, at)).toEqual({ moved: 2, unrecoverable: 1 });
  expect(await contents(owner, folder)).toEqual({ a: 'now', b: 'b' });
});

it('pages through the past by any limit, past a much-changed file and a path that is just the prefix', async () => {
  for (const path of ['a', 'a b', 'a.txt', 'ab/c']) await store(owner, folder, path);
  const times = await inTurn(12, (n) => store(owner, folder, 'a b', `text ${n}`).then(() => moment(api)));
  await store(owner, folder, 'a c');

  for (const limit of [1, 2, 5]) {
    const { data: rows } = await entries(owner, folder, { at: times[3], prefix: 'a', limit });
    expect(rows.map(({ path, versionNumber }) => `${path}:${versionNumber}`)).toEqual([
      'a:1',
      'a b:5',
      'a.txt:1',
      'ab/c:1',
    ]);
  }
  expect(await paths(owner, folder, { prefix: 'a', limit: 1 })).toEqual(['a', 'a b', 'a c', 'a.txt', 'ab/c']);
});

it('reads few of the spans of a much-changed file', async () => {
  const files = Array.from({ length: 100 }, (_, n) => ({ path: 'a', bytes: `text ${n}` }));
  await data(postBatch(owner, files, { folderId: folder.id }));
  const at = moment(api);
  await data(postBatch(owner, files, { folderId: folder.id }));
  const { calls, stop } = api.stack.intercept();

  const page = await body(owner.get(`${folder.route}/files?at=${at}&limit=10`).finally(stop));

  expect(page).toMatchObject({
    data: [{ versionNumber: 100 }],
    complete: true,
    pagination: { nextCursor: null },
  });
  const queries = calls.filter(({ input }) => input?.ExpressionAttributeValues?.[':prefix']?.S === 'SPAN#');
  expect(queries.map(({ input }) => input.Limit)).toEqual([11, 4, 20]);
});

it('keeps the history of the longest and the deepest path', async () => {
  const longest = Array(4).fill('é'.repeat(124)).join('/') + 'xxxxx';
  const deepest = Array(32).fill('d').join('/');
  const first = await store(owner, folder, longest, 'long');
  const second = await store(owner, folder, deepest, 'deep');
  const at = moment(api);
  await trash(owner, first);
  await data(move(owner, second, { path: longest }));

  expect(Buffer.byteLength(longest)).toBe(1000);
  expect(await contents(owner, folder, at)).toEqual({ [longest]: 'long', [deepest]: 'deep' });
  expect(await paths(owner, folder, { at, limit: 1 })).toEqual([deepest, longest]);
  expect(await rewind(owner, folder, at)).toEqual({ moved: 1, restored: 1 });
});

describe("a folder's sizes and trash", () => {
  const sizes = async (of = folder) => {
    const { files, bytes, historyBytes, trashBytes } = await data(owner.get(of.route));
    return [files, bytes, historyBytes, trashBytes];
  };

  it('add up every version, and follow a file to the trash and to another folder', async () => {
    const other = await makeFolder(owner);
    await store(owner, folder, 'a', '1');
    const a = await store(owner, folder, 'a', '22');
    const b = await store(owner, folder, 'b', '22');
    expect(await sizes()).toEqual([2, 4, 1, 0]);

    expect(await trash(owner, a)).toMatchObject({ size: 2, totalBytes: 3, trashedBy: owner.username });
    await data(move(owner, b, { folderId: other.id }));

    expect([await sizes(), await sizes(other)]).toEqual([
      [0, 0, 0, 3],
      [1, 2, 0, 0],
    ]);
    expect(await data(owner.post(`${other.route}/trash`))).toMatchObject({
      totalBytes: 2,
      trashedBy: owner.username,
    });
  });

  it('empties the trash of one folder, and takes no blank id for all of it', async () => {
    const other = await makeFolder(owner);
    await trash(owner, await store(owner, folder, 'a'));
    await trash(owner, await store(owner, other, 'b'));

    await refusal(owner.delete('/api/trash?folderId='), 400);
    expect(await data(owner.delete(`/api/trash?folder_id=${folder.id}`))).toEqual({
      deleted: 1,
      more: false,
    });

    expect([await inTrash(owner), await sizes()]).toEqual([['b'], [0, 0, 0, 0]]);
  });

  it("lists a trashed file's versions only when asked to", async () => {
    const file = await store(owner, folder, 'a');
    await trash(owner, file);
    await refusal(owner.get(`/api/files/${file.fileId}/versions`), 404);
    expect(await body(owner.get(`/api/files/${file.fileId}/versions?trashed=true`))).toMatchObject([
      { versionNumber: 1 },
    ]);
  });
});
