import type { FileHead, FileSummary, Timeline, Version, VersionRun } from '../../model/files.ts';
import { hasExpired, outlasts } from '../../rules/expiry.ts';
import { timelineOf } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges, versionPosition } from '../../store/keys.ts';
import { query } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { stillAbsent, stillUnchanged, type Write } from '../../store/write.ts';

/** Most histories have a never-expiring version among their newest few. */
const FIRST_READ = 10;

/** Commits to one file follow each other, so only its newest few can still be half applied. */
const UNSETTLED_VERSIONS = 10;

/** The versions that will each be the latest in turn. It costs no read unless the head keeps too few. */
export async function findContenders(
  file: FileSummary,
  nowMs: number,
  work?: UnitOfWork,
  enough = Infinity,
): Promise<Version[]> {
  const { contenders, endsAtMs } = file.timeline;
  const found = contenders.filter(({ expiresAtMs }) => !hasExpired(expiresAtMs, nowMs));
  const reachMs = (): number | null => (found.at(-1) ?? { expiresAtMs: nowMs }).expiresAtMs;
  const isDone = (): boolean => found.length >= enough || !outlasts(endsAtMs, reachMs());
  if (isDone()) return found;

  const last = contenders.at(-1);
  const older = { descending: true, after: last && versionPosition(last.versionNumber), limit: FIRST_READ };
  for await (const version of query(ranges.versions(file.fileId), older, work)) {
    if (outlasts(version.expiresAtMs, reachMs())) found.push(version);
    if (isDone()) break;
  }
  return found;
}

export async function findLatest(
  file: FileSummary,
  nowMs: number,
  work?: UnitOfWork,
): Promise<Version | undefined> {
  return (await findContenders(file, nowMs, work, 1))[0];
}

/** Fails its transaction if a version in a range that a query did not show was only late in appearing. */
export function guardUnseen(
  fileId: string,
  [lowest, highest]: VersionRun,
  seen: ReadonlySet<number>,
): Write[] {
  const guards: Write[] = [];
  for (let number = highest; number >= lowest && guards.length < UNSETTLED_VERSIONS; number--)
    if (!seen.has(number)) guards.push(stillAbsent(keys.version(fileId, number)));
  return guards;
}

/**
 * Works the timeline out from the history, as it will be once `changes` are written; `null` removes a version.
 * It holds only in a transaction with its `guards`, of which there are at most 25.
 */
export async function rebuildTimeline(
  file: FileHead,
  nowMs: number,
  changes: ReadonlyMap<number, Version | null> = new Map(),
): Promise<{ timeline: Timeline; guards: Write[] }> {
  // These count whether or not the query finds them. It may see half of the transaction that wrote the head,
  // and the TTL may just have deleted the item that an extension is about to restore.
  const versions = new Map<number, Version | null>([
    ...file.timeline.contenders.map((version) => [version.versionNumber, version] as const),
    ...changes,
  ]);
  const queried: Stored<Version>[] = [];
  let lowest = 1;
  for await (const stored of query(ranges.versions(file.fileId), { descending: true, limit: FIRST_READ })) {
    if (!versions.has(stored.versionNumber)) {
      versions.set(stored.versionNumber, stored);
      queried.push(stored);
    }
    // Nothing older than a version that never expires can become the latest.
    if (versions.get(stored.versionNumber)?.expiresAtMs === null) {
      lowest = stored.versionNumber;
      break;
    }
  }

  const timeline = timelineOf(
    [...versions.values()].filter((version) => version !== null),
    nowMs,
  );
  const lastToEnd = queried.find(({ expiresAtMs }) => expiresAtMs === timeline.endsAtMs);
  const reliedOn = queried.filter(
    (version, index) =>
      index < UNSETTLED_VERSIONS || version === lastToEnd || timeline.contenders.includes(version),
  );
  const unseen = guardUnseen(file.fileId, [lowest, file.lastVersionNumber], new Set(versions.keys()));
  return { timeline, guards: [...reliedOn.map(stillUnchanged), ...unseen] };
}
