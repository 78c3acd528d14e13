import type { Keep } from '../../contract/history/requests.ts';
import { DAY_MS } from '../../contract/limits.ts';
import type { FileSummary } from '../../model/files.ts';
import type { Folder, Trashing } from '../../model/folders.ts';
import type { History, Interval, Span, Thinned } from '../../model/history.ts';
import { later } from '../expiry.ts';
import { timeOfId } from '../secrets/ids.ts';
import { covers, stayIn } from './presence.ts';
// A kept time depends only on the clock and on names, so no number of uploads can push one out.

/** All that says which of a folder's times are kept. */
export interface KeepPolicy extends Pick<History, 'names' | 'shiftedEnds'> {
  readonly keep: Keep;
}

interface Period {
  readonly unit: 'daily' | 'weekly' | 'monthly';
  readonly indexAt: (atMs: number) => number;
  readonly startOf: (index: number) => number;
}

/** The epoch was a Thursday, and a week starts on Monday. */
const WEEK_OFFSET_MS = 3 * DAY_MS;

const PERIODS: readonly Period[] = [
  { unit: 'daily', indexAt: (atMs) => Math.floor(atMs / DAY_MS), startOf: (day) => day * DAY_MS },
  {
    unit: 'weekly',
    indexAt: (atMs) => Math.floor((atMs + WEEK_OFFSET_MS) / (7 * DAY_MS)),
    startOf: (week) => week * 7 * DAY_MS - WEEK_OFFSET_MS,
  },
  {
    unit: 'monthly',
    indexAt: (atMs) => (new Date(atMs).getUTCFullYear() - 1970) * 12 + new Date(atMs).getUTCMonth(),
    startOf: (month) => Date.UTC(1970, month),
  },
];

/** The time that is kept for a period: its last instant, unless that fell within a snapshot. */
function keptEnd({ shiftedEnds }: KeepPolicy, { startOf }: Period, index: number): number {
  const endMs = startOf(index + 1) - 1;
  return Math.min(
    endMs,
    ...shiftedEnds.filter(([each]) => each === endMs).map(([, startedAtMs]) => startedAtMs),
  );
}

/** When the last kept time within an interval ceases to be one, or `null` for never. */
function neededUntil(interval: Interval, policy: KeepPolicy): number | null {
  const { untilMs } = interval;
  const { keep, names } = policy;
  if (untilMs === null || names.some(({ atMs }) => atMs !== null && covers(interval, atMs))) return null;
  const lapses = PERIODS.flatMap((period) => {
    const count = keep[period.unit] ?? 0;
    const last = period.indexAt(untilMs - 1);
    return [last, last - 1]
      .filter((index) => count > 0 && covers(interval, keptEnd(policy, period, index)))
      .map((index) => period.startOf(index + count + 1));
  });
  return Math.max(untilMs + keep.days * DAY_MS, ...lapses);
}

/** The kept times beside every instant of the last days, oldest first. */
function keptTimes(policy: KeepPolicy, nowMs: number): number[] {
  const ends = PERIODS.flatMap((period) =>
    Array.from({ length: policy.keep[period.unit] ?? 0 }, (_, back) =>
      keptEnd(policy, period, period.indexAt(nowMs) - 1 - back),
    ),
  );
  return [...new Set([...ends, ...policy.names.flatMap(({ atMs }) => atMs ?? [])])].sort((a, b) => a - b);
}

/** Before its start a folder was empty, which no thinning changes. */
export function isThinnedOut({ createdAtMs }: Folder, thinned: Thinned | null, atMs: number): boolean {
  return (
    thinned !== null && createdAtMs <= atMs && atMs < thinned.beforeMs && !thinned.keptTimesMs.includes(atMs)
  );
}

const loggedAtMs = ({ changeIds }: Span): number => Math.max(...changeIds.map(timeOfId));

/** When a span can go. Its rows stay for as long as the last days do, for those who follow the log. */
export function thinnableAt(span: Span, policy: KeepPolicy): number | null {
  return later(neededUntil(span, policy), loggedAtMs(span) + policy.keep.days * DAY_MS);
}

/** What must be on record before these spans are deleted. */
export function thinnedWithout(
  spans: readonly Span[],
  folder: Folder,
  thinned: Thinned | null,
  policy: KeepPolicy,
  nowMs: number,
): Thinned {
  return {
    beforeMs: Math.max(thinned?.beforeMs ?? 0, ...spans.map(({ untilMs }) => untilMs ?? 0)),
    logFromMs: Math.max(thinned?.logFromMs ?? 0, ...spans.map((span) => loggedAtMs(span) + 1)),
    keptTimesMs: keptTimes(policy, nowMs).filter(
      (atMs) => folder.createdAtMs <= atMs && !isThinnedOut(folder, thinned, atMs),
    ),
  };
}

/** When a trashed file is purged, or `null` for never. `policies` are those of the folders that it has stood in. */
export function purgeTime(
  { presence }: FileSummary,
  { trashedAtMs, purgeAtMs }: Trashing,
  policies: ReadonlyMap<string, KeepPolicy>,
): number | null {
  return presence.stays.reduce((atMs: number | null, stay) => {
    const policy = policies.get(stay.folderId);
    return policy
      ? later(atMs, neededUntil({ ...stay, untilMs: stay.untilMs ?? trashedAtMs }, policy))
      : atMs;
  }, purgeAtMs);
}

/** Whether thinning a folder may delete this version: it was made there, and another followed it there. */
export function isSupersededIn({ presence }: FileSummary, folderId: string, versionNumber: number): boolean {
  const [first, last] = stayIn(presence, folderId)?.made ?? [0, 0];
  return first <= versionNumber && versionNumber < last;
}
