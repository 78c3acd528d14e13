import { expect, test } from 'vitest';
import { DAY } from '../api/support/api.ts';
import { contents, entries, inTrash, rewind, store } from '../api/support/folders.ts';
import { data } from '../api/support/http.ts';
import { expectSoundAfterPrune } from '../faults/support/audit.ts';
import { testDump } from './everyFormat.ts';
import { testFolders } from './sinceFormat2.ts';

const opened = await testDump('format-3', { leftVersions: 3 });
testFolders(opened);
const { api, dump, ids, alice, bob } = opened;
const folder = { id: ids.kept, route: `/api/folders/${ids.kept}` };

test('the dump holds the kinds of item that it brought', () => {
  expect(dump.items.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining('change copy formerPlace history snapshot span totals'.split(' ')),
  );
});

test('a push that was under way finishes', async () => {
  await store(alice, folder, 'new.txt');
  expect(
    await data(alice.patch(`${folder.route}/snapshots/${ids.openSnapshot}`, { finish: true })),
  ).toMatchObject({ added: 1 });
});

test('a rewind finds the copy that it made, and its undo the file that it displaced', async () => {
  const { startedAt } = (await data(alice.get(folder.route))).lastSnapshot;
  expect(await rewind(alice, folder, ids.namedAt)).toEqual({ erased: 1 });
  await rewind(alice, folder, startedAt);
  expect(await contents(alice, folder)).toEqual({ 'a.txt': 'displaced', 'b.txt': 'named' });
});

test('thinning goes on, and spares the named time', async () => {
  api.stack.advanceClock(60 * DAY);
  await api.stack.runSchedule();

  expect([await contents(alice, folder, ids.namedAt), await inTrash(alice)]).toEqual([
    { 'a.txt': 'named', 'left.txt': 'left.txt' },
    [],
  ]);
  expect(await entries(alice, folder, { at: ids.thinnedAt })).toMatchObject({
    complete: false,
    nearestKeptAt: null,
  });
  await expectSoundAfterPrune(api.stack, [alice, bob]);
});
