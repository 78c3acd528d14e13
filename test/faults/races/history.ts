import { expect, test } from 'vitest';
import { DAY } from '../../api/support/api.ts';
import {
  contents,
  entries,
  inTrash,
  makeFolder,
  moment,
  setKeep,
  snapshot,
  store,
  trash,
} from '../../api/support/folders.ts';
import { body, data } from '../../api/support/http.ts';
import { versionPath } from '../../api/support/uploads.ts';
import { interleave } from '../support/calls.ts';
import { versionsOf } from '../useCases/observe.ts';
import { cast } from './scene.ts';

const RECORDING = /^prune TransactWriteItems .*state/;
const DELETING = /^prune TransactWriteItems .*span/;

/** A folder whose first version the next prune would thin out. */
async function scene() {
  const { owner, stack } = cast;
  const folder = await makeFolder(owner, { keep: { days: 1 } });
  await cast.stack.runSchedule();
  const first = await store(owner, folder, 'a', 'first');
  const at = moment(cast.api);
  const second = await store(owner, folder, 'a', 'second');
  stack.advanceClock(2 * DAY);
  return {
    owner,
    folder,
    first,
    second,
    at,
    slowPrune: (commit, fast) => interleave(stack, commit, () => stack.runSchedule(), fast),
  };
}

test('thinning spares a time that is named first', async () => {
  const { owner, folder, at, slowPrune } = await scene();
  await slowPrune(RECORDING, () => snapshot(owner, folder, { name: 'v1', pastTime: at }));
  expect([await contents(owner, folder, at), (await entries(owner, folder, { at })).complete]).toEqual([
    { a: 'first' },
    true,
  ]);
});

test('thinning deletes nothing once keep has been taken off', async () => {
  const { owner, folder, first, slowPrune } = await scene();
  await slowPrune(DELETING, () => setKeep(owner, folder, null));
  expect(await versionsOf(owner, first.fileId)).toEqual(['1 first', '2 second']);
});

test('thinning spares a version that has just become the latest', async () => {
  const { owner, folder, first, second, slowPrune } = await scene();
  await slowPrune(DELETING, () => body(owner.delete(versionPath(second))));
  expect([await versionsOf(owner, first.fileId), await contents(owner, folder)]).toEqual([
    ['1 first'],
    { a: 'first' },
  ]);
});

test('a purge spares a file that a keep has just come to need', async () => {
  const { owner, stack } = cast;
  const folder = await makeFolder(owner);
  await trash(owner, await store(owner, folder, 'a'));
  stack.advanceClock(31 * DAY);
  await interleave(
    stack,
    /^prune TransactWriteItems .*change/,
    () => stack.runSchedule(),
    () => setKeep(owner, folder, { days: 90 }),
  );
  expect(await inTrash(owner)).toEqual(['a']);
  await data(owner.delete('/api/trash'));
});
