import type { FileSummary, Timeline, Version } from '../model/files.ts';
import type { Folder } from '../model/folders.ts';
import { hasExpired, later, outlasts, sooner } from './expiry.ts';

// A file's latest version changes without any write when that version expires. Only a version that
// outlasts every newer one can ever take its place. Those are the contenders, newest first:
//
//   v4  ───┤              latest now
//   v3  ──┤               never: it ends before v4 does
//   v2  ────────┤         latest once v4 has expired
//   v1  ──────────────▶   latest after that
//
// The head keeps the first few, so a read finds the latest version however many have expired.

const KEPT_CONTENDERS = 4;

export const EMPTY_TIMELINE: Timeline = { contenders: [], endsAtMs: 0 };

export function withNewest(timeline: Timeline, version: Version, nowMs: number): Timeline {
  const survivors = timeline.contenders.filter(
    ({ expiresAtMs }) => outlasts(expiresAtMs, version.expiresAtMs) && !hasExpired(expiresAtMs, nowMs),
  );
  return {
    contenders: [version, ...survivors].slice(0, KEPT_CONTENDERS),
    endsAtMs: later(timeline.endsAtMs, version.expiresAtMs),
  };
}

export function timelineOf(versions: readonly Version[], nowMs: number): Timeline {
  return versions
    .filter(({ expiresAtMs }) => !hasExpired(expiresAtMs, nowMs))
    .sort((a, b) => a.versionNumber - b.versionNumber)
    .reduce((timeline, version) => withNewest(timeline, version, nowMs), EMPTY_TIMELINE);
}

/** `undefined` for a living file means that every kept contender has expired. */
export function liveContender(timeline: Timeline, nowMs: number): Version | undefined {
  return timeline.contenders.find(({ expiresAtMs }) => !hasExpired(expiresAtMs, nowMs));
}

export function shapesTimeline(timeline: Timeline, version: Version): boolean {
  return (
    version.expiresAtMs === timeline.endsAtMs ||
    timeline.contenders.some(({ versionId }) => versionId === version.versionId)
  );
}

export function fileEndsAt(file: FileSummary): number | null {
  return sooner(file.expiresAtMs, file.timeline.endsAtMs);
}

/** A file in the trash is still live. Whether its time there is up depends on its folder: see `isPurged`. */
export function isLive(file: FileSummary & { readonly discarded?: boolean }, nowMs: number): boolean {
  return file.discarded !== true && !hasExpired(fileEndsAt(file), nowMs);
}

/** Where a `keep` may need the file, in its folder or in one that it has left, only prune can tell. */
export function isPurged(
  { trash, presence }: FileSummary,
  folder: Folder | undefined,
  nowMs: number,
): boolean {
  const isJudgedByPrune =
    Boolean(folder?.keep) || presence.stays.some(({ folderId }) => folderId !== folder?.folderId);
  return !isJudgedByPrune && hasExpired(trash?.purgeAtMs ?? null, nowMs);
}

export const isInUse = (file: FileSummary, nowMs: number): boolean => !file.trash && isLive(file, nowMs);
