import type { Folder } from '../contract/folders/responses.ts';
import type { Snapshot } from '../contract/history/responses.ts';
import { LIFETIMES_MS } from '../contract/limits.ts';
import type { historyMethods } from './history.ts';
import { pages } from './paging.ts';

type HistoryMethods = ReturnType<typeof historyMethods>;

export interface WholeTime {
  /** What to give as `at`. `null` where the time is thinned out, and so is all before it. */
  readonly at: string | null;
  /** The push or rewind that the time fell within. */
  readonly within?: Snapshot | undefined;
  /** The time, or the start of that push, is thinned out, and `at` is the last kept time before it. */
  readonly thinned: boolean;
}

/** A push that finds nothing changed leaves no snapshot, and only moves the last one's `confirmedAt`. */
function follows({ startedAt, at, confirmedAt }: Snapshot, open: Snapshot, time: string): boolean {
  if (at === null || at > time) return false;
  return startedAt > open.startedAt || (at <= open.startedAt && (confirmedAt ?? at) > open.startedAt);
}

/** One that was never finished lasts until another is. */
function snapshotAround(snapshots: readonly Snapshot[], time: string): Snapshot | undefined {
  return snapshots.find(
    (each) =>
      each.startedAt < time &&
      (each.at === null ? !snapshots.some((other) => follows(other, each, time)) : time < each.at),
  );
}

function startOfAllAround(snapshots: readonly Snapshot[], time: string): string {
  const around = snapshotAround(snapshots, time);
  return around ? startOfAllAround(snapshots, around.startedAt) : time;
}

/** The last time, up to this one, at which the folder was whole. The API's own `at` is literal. */
export async function lastWholeTime(
  client: HistoryMethods,
  folder: Pick<Folder, 'id' | 'createdAt'>,
  instant: string,
): Promise<WholeTime> {
  const time = new Date(instant).toISOString();
  const before = new Date(Date.parse(time) + 1).toISOString();
  const snapshots: Snapshot[] = [];
  let whole: WholeTime = { at: time, thinned: false };
  for await (const page of pages((cursor) => client.listSnapshots(folder.id, { before, cursor }))) {
    const { items, thinnedBefore, keptTimes } = page;
    snapshots.push(...items);
    // A rewind's undo must be exact, even where it goes back to what a broken push left.
    const isMeant =
      keptTimes.includes(time) ||
      snapshots.some((each) => each.at === time || (each.rewoundTo !== null && each.startedAt === time));
    const start = isMeant ? time : startOfAllAround(snapshots, time);
    const thinned = folder.createdAt <= start && start < (thinnedBefore ?? '') && !keptTimes.includes(start);
    const at = thinned ? (keptTimes.findLast((kept) => kept < start) ?? null) : start;
    whole = { at, within: isMeant ? undefined : snapshotAround(snapshots, time), thinned };
    const earliestMs = Date.parse(start) - LIFETIMES_MS.openSnapshot;
    if (thinned || items.some((each) => each.at !== null && Date.parse(each.startedAt) < earliestMs)) break;
  }
  return whole;
}
