import type { Entity } from '../../model/entity.ts';
import { isFolderLive } from '../../rules/access.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { placementOf } from '../../store/items.ts';
import { keys, type Range, ranges } from '../../store/keys.ts';
import { get, query, querySlice } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { erase } from '../../store/write.ts';
import { type Freed, NOTHING_FREED } from '../content/release.ts';
import { discardFolder } from '../folders/head.ts';
import { eraseRequestsOf } from '../requests/requests.ts';
import { purgeFile } from './purgeFile.ts';

const ROWS_PER_STEP = 100;

async function* eraseAll(range: Range<Entity>): AsyncGenerator<Freed> {
  for (let isDone = false; !isDone;) {
    const { rows, next } = await querySlice(range, { limit: ROWS_PER_STEP });
    await transact((work) => work.add(rows.map(({ entity }) => erase(placementOf(entity).key))));
    isDone = next === undefined;
    yield NOTHING_FREED;
  }
}

/** Takes apart a folder that is deleted or past its time in the trash, and yields after each step. */
export async function* purgeFolder(folderId: string): AsyncGenerator<Freed> {
  const folder = await transact(async (work) => {
    const found = await get(keys.folder(folderId));
    if (!found || isFolderLive(found, Date.now())) return undefined;
    // Only this write settles it against a restore, and nothing undoes it.
    if (!found.discarded) work.add(discardFolder(found));
    return found;
  });
  if (!folder) return;

  const isSettled = hasExpired(folder.lingersUntilMs ?? null, Date.now());
  for await (const { fileId } of query(ranges.entries(folderId))) yield* purgeFile(fileId, folderId);
  // Until then it stays due, and a later prune looks once more.
  if (!isSettled) return;
  const { directoryMarks, spans, gaps, changes, snapshots, copies } = ranges;
  for (const rangeOf of [directoryMarks, spans, gaps, changes, snapshots, copies])
    yield* eraseAll(rangeOf(folderId));
  await eraseRequestsOf(folder);
  await transact((work) =>
    work.add([keys.history, keys.totals, keys.folder].map((keyOf) => erase(keyOf(folderId)))),
  );
}
