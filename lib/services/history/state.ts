import { isDeepStrictEqual } from 'node:util';
import { notFound } from '../../contract/errors.ts';
import type { Folder } from '../../model/folders.ts';
import type { History } from '../../model/history.ts';
import { isFolderLive } from '../../rules/access.ts';
import type { KeepPolicy } from '../../rules/history/keep.ts';
import { blankHistory } from '../../rules/history/snapshots.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, getMany, querySlice } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { replace, stillUnchanged } from '../../store/write.ts';
import { upgradeFiles } from '../files/upgrade.ts';
/** Files are upgraded this many at a time, between looks at the deadline. */
const FILES_PER_STEP = 100;

/** A folder from format 2 has no such item until something needs it. */
export const historyOrBlank = (found: History | undefined, folderId: string): History =>
  found ?? { ...blankHistory(folderId), upgrade: { after: null } };

/** Gives the history as it is after the change. */
export function changeHistory(folderId: string, change: (history: History) => History): Promise<History> {
  return transact(async (work) => {
    const [folder, old] = await Promise.all([get(keys.folder(folderId)), get(keys.history(folderId))]);
    if (!folder || folder.discarded) throw notFound('folder');
    const next = change(historyOrBlank(old, folderId));
    if (!isDeepStrictEqual(old, next)) work.add(stillUnchanged(folder), replace(old, next));
    return next;
  });
}

/** An earlier release refuses the head from now on. So one that a deployment has yet to replace adds no file unseen. */
function rewriteHead(folderId: string): Promise<void> {
  return transact(async (work) => {
    const folder = await get(keys.folder(folderId));
    if (folder) work.add(replace(folder, folder));
  });
}

/**
 * A folder's history, once the past of its files from format 2 is in it. If that takes beyond the deadline,
 * `upgrade` is still set, and prune and the next caller go on with it.
 */
export async function upgradedHistory(folderId: string, deadlineMs: number): Promise<History> {
  let history = historyOrBlank(await get(keys.history(folderId)), folderId);
  if (history.upgrade?.after === null) await rewriteHead(folderId);
  // Each call takes at least one step, so that every caller makes headway.
  for (let isFirst = true; history.upgrade && (isFirst || Date.now() < deadlineMs); isFirst = false) {
    const { after } = history.upgrade;
    const { rows, next } = await querySlice(ranges.entries(folderId), {
      after: after ?? undefined,
      limit: FILES_PER_STEP,
    });
    const isDone = await upgradeFiles(
      rows.map(({ entity }) => entity.fileId),
      deadlineMs,
    );
    const reached = next === undefined ? null : { after: next };
    history = await changeHistory(folderId, (current) =>
      isDone && current.upgrade?.after === after ? { ...current, upgrade: reached } : current,
    );
  }
  return history;
}

/** The `keep` of each of these folders that has one, by id, and the items that this was read from. */
export async function readPolicies(
  folderIds: readonly string[],
  work?: UnitOfWork,
): Promise<{ policies: Map<string, KeepPolicy>; sources: Stored<Folder | History>[] }> {
  const folders = await getMany(folderIds.map(keys.folder), work);
  const keeping = folders.filter((folder) => folder.keep && isFolderLive(folder, Date.now()));
  const histories = await getMany(
    keeping.map(({ folderId }) => keys.history(folderId)),
    work,
  );
  const policies = keeping.flatMap(({ folderId, keep }): [string, KeepPolicy][] => {
    const history = historyOrBlank(
      histories.find((each) => each.folderId === folderId),
      folderId,
    );
    return keep ? [[folderId, { ...history, keep }]] : [];
  });
  return { policies: new Map(policies), sources: [...folders, ...histories] };
}
