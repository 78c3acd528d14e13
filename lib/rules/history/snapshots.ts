import { ApiError } from '../../contract/errors.ts';
import { DAY_MS, LIFETIMES_MS, LIMITS } from '../../contract/limits.ts';
import type { ChangeCounts, History, Review, Snapshot, Totals } from '../../model/history.ts';
import { hasExpired } from '../expiry.ts';
import { timeOfId } from '../secrets/ids.ts';
/** About three years of them, if one push in each night runs past midnight. */
const KEPT_SHIFTED_ENDS = 1000;

export const blankHistory = (folderId: string): History => ({
  kind: 'history',
  folderId,
  lastSnapshot: null,
  lastPush: null,
  droppedSnapshotId: null,
  lastRewindId: null,
  names: [],
  shiftedEnds: [],
  thinned: null,
  review: null,
  upgrade: null,
});

/** A walk from the start. It begins with the trash where a file that was held there may be free to go. */
export const newReview = (stage: 'trash' | 'spans', dueAtMs: number): Review => ({
  dueAtMs,
  stage,
  after: null,
  rowsRead: 0,
  nextAtMs: null,
});

export function countsOf(totals: Totals | undefined): ChangeCounts {
  const { added = 0, changed = 0, moved = 0, trashed = 0, changes = 0 } = totals ?? {};
  return { added, changed, moved, trashed, changes };
}

export const isInterrupted = ({ atMs, startedAtMs }: Snapshot, nowMs: number): boolean =>
  atMs === null && hasExpired(startedAtMs + LIFETIMES_MS.openSnapshot, nowMs);

function namesWith(
  { names }: History,
  { snapshotId, name, atMs }: Snapshot,
  nowMs: number,
): History['names'] {
  const others = names.filter((each) => each.snapshotId !== snapshotId);
  if (name === null) return others;
  // One that was interrupted keeps no time, and so gives up its name.
  const held = others.filter(
    (each) => each.atMs !== null || !hasExpired(timeOfId(each.snapshotId) + LIFETIMES_MS.openSnapshot, nowMs),
  );
  if (held.some((each) => each.name === name))
    throw new ApiError(
      'NAME_TAKEN',
      `This folder has another snapshot named ${JSON.stringify(name)}. Choose another name.`,
    );
  if (held.length >= LIMITS.namedSnapshotsPerFolder)
    throw new ApiError(
      'LIMIT_REACHED',
      `This folder has ${LIMITS.namedSnapshotsPerFolder} named snapshots. Its owner can take a name away.`,
    );
  return [...held, { snapshotId, name, atMs }];
}

function shiftedEndsWith({ shiftedEnds }: History, { startedAtMs, atMs }: Snapshot): History['shiftedEnds'] {
  const endMs = (Math.floor(startedAtMs / DAY_MS) + 1) * DAY_MS - 1;
  if (atMs === null || atMs <= endMs) return shiftedEnds;
  return [...shiftedEnds, [endMs, startedAtMs] as const].slice(-KEPT_SHIFTED_ENDS);
}

/** A folder's history once `old` has become `next`. */
export function withSnapshot(
  history: History,
  old: Snapshot | undefined,
  next: Snapshot,
  nowMs: number,
): History {
  // One that only names an earlier time is never confirmed.
  const finishes = next.confirmedAtMs !== null && (old?.atMs ?? null) === null;
  const isLast = finishes || history.lastSnapshot?.snapshotId === next.snapshotId;
  const losesName = typeof old?.name === 'string' && next.name === null;
  return {
    ...history,
    names: old?.name === next.name && !finishes ? history.names : namesWith(history, next, nowMs),
    lastSnapshot: isLast ? next : history.lastSnapshot,
    shiftedEnds: finishes ? shiftedEndsWith(history, next) : history.shiftedEnds,
    review: losesName ? newReview('trash', nowMs) : history.review,
  };
}
