import { describe, expect, onTestFinished, test } from 'vitest';
import { DAY, iso, MINUTE } from '../api/support/api.ts';
import { changes, contents, entries, move, rewind, setKeep, snapshot } from '../api/support/folders.ts';
import { body, data } from '../api/support/http.ts';
import { versionNumbers } from '../api/support/uploads.ts';
import { expectSoundAfterPrune } from '../faults/support/audit.ts';
import { testDump } from './everyFormat.ts';
import { testFolders } from './sinceFormat2.ts';

const opened = await testDump('format-2', { leftVersions: 3, proxy: true });
testFolders(opened);
const { api, dump, ids, alice, bob } = opened;
const folder = { id: ids.folder, route: `/api/folders/${ids.folder}` };

test('the dump holds the kinds of item that it brought', () => {
  expect(dump.items.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(
      'awaiting directoryMark entry folder folderName membership past pictures request requestRow trashedFile trashedFolder'.split(
        ' ',
      ),
    ),
  );
});

const versionsOfBusy = () =>
  dump.items
    .filter(({ kind, fileId }) => kind === 'version' && fileId === ids.busy)
    .toSorted((a, b) => a.versionNumber - b.versionNumber);

async function expectEveryVersionAtItsTime() {
  for (const { createdAtMs, versionId } of versionsOfBusy()) {
    const at = iso(createdAtMs);
    expect(await entries(bob, folder, { at, prefix: 'plans/C' })).toMatchObject({
      data: [{ path: 'plans/Café.txt', versionId }],
      complete: true,
    });
  }
}

test('all that its files remembered is in the log, the past and the sizes of a folder', async () => {
  const { data: rows } = await changes(bob, folder);

  expect(rows.map(({ action, path, by }) => `${action} ${path} ${by}`).reverse()).toEqual([
    'added plans/Café.txt alice',
    'added plans/deleted.txt Bob',
    ...Array(48).fill('changed plans/Café.txt alice'),
    'trashed plans/deleted.txt null',
    'added newer.txt alice',
  ]);
  await expectEveryVersionAtItsTime();
  expect(await data(alice.get(folder.route))).toMatchObject({
    files: 2,
    bytes: 16,
    historyBytes: 335,
    trashBytes: 17,
    keep: null,
  });
  await expectSoundAfterPrune(api.stack, [alice, bob]);
});

test('a file that is moved before anything has read its folder keeps its past', async () => {
  await data(move(alice, { fileId: ids.busy }, { folderId: null }));
  expect((await contents(alice, folder, ids.then))['plans/Café.txt']).toBe('text 0');
});

test('a file that is deleted before anything has read its folder leaves a gap', async () => {
  await body(alice.delete(`/api/files/${ids.busy}`));
  await api.stack.settle();
  expect(await entries(alice, folder, { at: ids.then })).toMatchObject({ complete: false, erased: 1 });
  await expectSoundAfterPrune(api.stack, [alice, bob]);
});

test('keep thins what it stored, and spares a named time', async () => {
  await snapshot(alice, folder, { name: 'then', pastTime: ids.then });
  await setKeep(alice, folder, { days: 1 });
  api.stack.advanceClock(40 * DAY);
  await api.stack.runSchedule();

  expect(await versionNumbers(alice, ids.busy)).toEqual([1, 49]);
  expect(await contents(alice, folder, ids.then)).toEqual({
    'plans/Café.txt': 'text 0',
    'plans/deleted.txt': 'plans/deleted.txt',
  });
});

describe('an upgrade that is slower than a request', () => {
  /** Each commit takes so long by the clock that a request has time for just one step. */
  function slowly() {
    const { stop } = api.stack.intercept(({ operation }) => {
      if (operation === 'TransactWriteItems') api.stack.advanceClock(MINUTE);
    });
    onTestFinished(stop);
  }

  test('gives an empty page with a cursor, and then the whole answer', async () => {
    slowly();
    const first = await body(alice.get(`${folder.route}/files?at=${ids.then}`));
    const { nextCursor: cursor } = first.pagination;

    expect([first.data, typeof cursor]).toEqual([[], 'string']);
    expect(
      (await body(alice.get(`${folder.route}/files?at=${ids.then}&cursor=${cursor}`))).data,
    ).toHaveLength(2);
  });

  test('shows no sizes until prune has finished it', async () => {
    slowly();
    expect(await data(alice.get(folder.route))).toMatchObject({ files: null, bytes: null });
    await api.stack.runSchedule();
    await api.stack.runSchedule();
    expect((await api.stack.scanTable()).filter(({ fileId, past }) => fileId === ids.busy && past)).toEqual(
      [],
    );
  });

  test('holds a rewind back until it knows all', async () => {
    slowly();
    expect(await rewind(alice, folder, ids.then)).toEqual({ reverted: 1, restored: 1, trashed: 1 });
  });
});
