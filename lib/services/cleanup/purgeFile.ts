import { DAY_MS } from '../../contract/limits.ts';
import type { FileHead, FileSummary } from '../../model/files.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { purgeTime } from '../../rules/history/keep.ts';
import { foldersOf } from '../../rules/history/presence.ts';
import { isLive } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, queryAll } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { stillUnchanged, type Write } from '../../store/write.ts';
import { type Freed, NOTHING_FREED } from '../content/release.ts';
import { dismantleStep } from '../files/dismantle.ts';
import { saveFile } from '../files/save.ts';
import { readPolicies } from '../history/state.ts';
import { dropSuggestion } from '../sharing/suggestions/drop.ts';
import { forgetFile } from './forget.ts';

/** A folder that the file has left cannot tell it when its `keep` gets shorter, so prune looks again this often. */
const LONGEST_HOLD_MS = 30 * DAY_MS;

/** A transaction has room for the conditions on this many of the folders that a file has stood in, last first. */
const GUARDED_FOLDERS = 6;

/** For a file whose time in the trash is up: until when a kept time needs it, if one does. */
export async function findHold(
  file: FileSummary,
  nowMs: number,
): Promise<{ heldUntilMs?: number; guards: Write[] }> {
  const folderIds = foldersOf(file);
  const { policies, sources } = await readPolicies(folderIds);
  const guarded = folderIds.slice(-GUARDED_FOLDERS);
  const guards = sources.filter(({ folderId }) => guarded.includes(folderId)).map(stillUnchanged);
  const purgeAtMs = file.trash ? purgeTime(file, file.trash, policies) : null;
  return hasExpired(purgeAtMs, nowMs)
    ? { guards }
    : { guards, heldUntilMs: Math.min(purgeAtMs ?? Infinity, nowMs + LONGEST_HOLD_MS) };
}

/** Tells whether a living file's time in the trash is up, on condition of its folders. If one needs it, it is held. */
async function isDue(work: UnitOfWork, file: Stored<FileHead>): Promise<boolean> {
  const { trash } = file;
  if (!trash || !hasExpired(trash.purgeAtMs, Date.now())) return false;
  const { heldUntilMs, guards } = await findHold(file, Date.now());
  work.add(
    guards,
    heldUntilMs === undefined ? [] : saveFile(file, { ...file, trash: { ...trash, heldUntilMs } }),
  );
  return heldUntilMs === undefined;
}

interface Progress {
  readonly freed: Freed;
  readonly next: 'step' | 'traces' | 'done';
}

async function purgeStep(
  work: UnitOfWork,
  fileId: string,
  fromFolderId: string | undefined,
): Promise<Progress> {
  const file = await get(keys.file(fileId));
  if (!file) return { freed: NOTHING_FREED, next: 'done' };
  const isWithFolder = fromFolderId !== undefined && file.place?.folderId === fromFolderId;
  if (isLive(file, Date.now()) && !isWithFolder && !(await isDue(work, file)))
    return { freed: NOTHING_FREED, next: 'done' };
  const hasSuggestions = file.waitingSuggestions > 0;
  const [suggestion] = file.discarded && hasSuggestions ? await queryAll(ranges.suggestions(fileId)) : [];
  if (suggestion) return { freed: await dropSuggestion(work, suggestion), next: 'step' };
  // A suggestion that the head counts and the query did not show keeps the head, which stays due.
  const { freed, isBare, hasTraces } = await dismantleStep(work, file, { isWithFolder });
  if (!isBare || (hasSuggestions && !file.discarded)) return { freed, next: 'step' };
  return { freed, next: hasTraces && !hasSuggestions ? 'traces' : 'done' };
}

/**
 * Takes apart a file that is deleted, expired, purged or in the deleted folder `fromFolderId`. It yields after
 * each step, so that the caller can stop in time.
 */
export async function* purgeFile(fileId: string, fromFolderId?: string): AsyncGenerator<Freed> {
  for (;;) {
    const { freed, next } = await transact((work) => purgeStep(work, fileId, fromFolderId));
    yield freed;
    if (next === 'traces') yield* forgetFile(fileId);
    if (next !== 'step') return;
  }
}
