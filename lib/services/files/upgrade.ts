import { MINUTE_MS } from '../../contract/limits.ts';
import type { FileHead, Version } from '../../model/files.ts';
import type { Moment, Past } from '../../model/format2.ts';
import type { Stay } from '../../model/history.ts';
import { sizeAmounts } from '../../rules/history/changes.ts';
import { replayMoments } from '../../rules/history/format2.ts';
import { NO_PRESENCE } from '../../rules/history/presence.ts';
import { withFewTurns } from '../../rules/history/recording.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, getMany, queryAll } from '../../store/read.ts';
import { transactAll } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { erase, overwrite, replace } from '../../store/write.ts';
import { headWrites, historyWrites } from './writes.ts';
// Turns a file's past from format 2 into its folder's history: a page of moments in each transaction, and last
// those in the head, of which there are at most 47. Each moment takes two writes.

const pagesDone = ({ upgraded }: Past): number => upgraded?.pages ?? 0;

/** Oldest first. It costs no read where the head keeps them all, as it does for most files. */
function allVersions(
  work: UnitOfWork,
  { fileId, timeline, lastVersionNumber }: FileHead,
): Promise<readonly Version[]> {
  const { contenders } = timeline;
  return contenders.length === lastVersionNumber
    ? Promise.resolve(contenders.toReversed())
    : queryAll(ranges.versions(fileId), work);
}

async function upgradePage(work: UnitOfWork, old: Stored<FileHead>, past: Past): Promise<void> {
  const key = keys.past(old.fileId, pagesDone(past));
  const page = await get(key, work);
  // Without its page nothing is known of that time, and the file must not pass for one that was not there.
  const unknown: Moment = [
    past.pageStartsMs[pagesDone(past)] ?? 0,
    0,
    past.folderIds.indexOf(old.place?.folderId ?? ''),
  ];
  const moments = old.discarded ? [] : (page?.moments ?? [unknown]);
  const versions = await getMany(moments.map(([, number]) => keys.version(old.fileId, number)));
  const { presence, rows } = replayMoments(old, { ...past, moments }, versions);
  const upgraded = { pages: pagesDone(past) + 1, presence: withFewTurns(presence, old.timeline) };
  work.add(replace(old, { ...old, past: { ...past, upgraded } }), erase(key), rows.map(overwrite));
}

async function upgradeHead(work: UnitOfWork, old: Stored<FileHead>, past: Past): Promise<void> {
  if (old.discarded) {
    work.add(replace(old, { ...old, past: undefined, presence: NO_PRESENCE }));
    return;
  }
  const versions = await allVersions(work, old);
  const { presence, rows } = replayMoments(old, past, versions);
  const stays = presence.stays.map((stay): Stay => {
    // Format 2 dated the arrival a moment after the version that came with it.
    const first = versions.find(
      ({ createdAtMs }) => createdAtMs >= Math.max(stay.fromMs, past.enteredAtMs - MINUTE_MS),
    );
    return { ...stay, made: [first?.versionNumber ?? old.lastVersionNumber + 1, old.lastVersionNumber] };
  });
  const file: FileHead = {
    ...old,
    past: undefined,
    presence: withFewTurns({ ...presence, stays, enteredAtMs: past.enteredAtMs }, old.timeline),
    versionBytes: versions.reduce((sum, { size }) => sum + size, 0),
  };
  work.add(headWrites(old, file), historyWrites({ rows, totals: sizeAmounts(file, 1) }));
}

/** Gives the files that have more steps to go. */
async function takeStep(fileIds: readonly string[]): Promise<string[]> {
  const unfinished = await transactAll({
    changes: fileIds,
    async prefetch(work, waiting) {
      const files = await getMany(waiting.map(keys.file), work);
      await Promise.all(
        files.filter(({ past }) => past?.pageStartsMs.length === 0).map((file) => allVersions(work, file)),
      );
    },
    async decide(work, fileId) {
      const file = await get(keys.file(fileId), work);
      if (!file?.past) return [];
      const hasPages = pagesDone(file.past) < file.past.pageStartsMs.length;
      await (hasPages ? upgradePage : upgradeHead)(work, file, file.past);
      return hasPages ? [fileId] : [];
    },
  });
  return unfinished.flat();
}

/** Tells whether all are done. What is left at the deadline can be taken up again. */
export async function upgradeFiles(fileIds: readonly string[], deadlineMs = Infinity): Promise<boolean> {
  let waiting = await takeStep(fileIds);
  while (waiting.length > 0 && Date.now() < deadlineMs) waiting = await takeStep(waiting);
  return waiting.length === 0;
}
