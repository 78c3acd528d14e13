import type { FileHead, FileSummary } from '../model/files.ts';
import type { Moment, Past, PastPage } from '../model/past.ts';
import { hasExpired } from './expiry.ts';
import { liveContender } from './timeline.ts';

// The versions alone cannot tell how a file stood: one that is gone may have been the latest then, or not.
// So each change of the latest version, the folder or the trash adds a moment. An expiry is no write, and
// its moment is worked out from the timeline until the next write records it.

export const NO_PAST: Past = { folderIds: [], enteredAtMs: 0, pageStartsMs: [], moments: [] };

const ABSENT = -1;

/** The head keeps the newest moments, and passes a page of them on when it has this many. */
const KEPT_MOMENTS = 48;
const PAGE_MOMENTS = 32;

type WithPast = FileSummary & { readonly past: Past };

function momentsUntil({ past, timeline: { contenders } }: WithPast, nowMs: number): Moment[] {
  const moments = [...past.moments];
  contenders.forEach(({ versionNumber, expiresAtMs }, turn) => {
    const [sinceMs = 0, latest, folderIndex = ABSENT] = moments.at(-1) ?? [];
    if (latest === versionNumber && folderIndex !== ABSENT && hasExpired(expiresAtMs, nowMs))
      moments.push([
        Math.max(sinceMs, expiresAtMs ?? 0),
        contenders[turn + 1]?.versionNumber ?? 0,
        folderIndex,
      ]);
  });
  return moments;
}

/** The past of `next`, and the page that it has outgrown, if any. */
export function recordChange(
  old: FileHead | undefined,
  next: FileHead,
  nowMs: number,
): { past: Past; page?: PastPage } {
  const { pageStartsMs, folderIds: known, enteredAtMs: enteredBeforeMs } = old?.past ?? NO_PAST;
  const folderId = next.trash ? undefined : next.place?.folderId;
  const folderIds = folderId === undefined || known.includes(folderId) ? known : [...known, folderId];
  const folderIndex = folderId === undefined ? ABSENT : folderIds.indexOf(folderId);
  const latest = liveContender(next.timeline, nowMs);
  const versionNumber = latest?.versionNumber ?? 0;

  const isNew = latest !== undefined && versionNumber > (old?.lastVersionNumber ?? 0);
  const enters = next.place?.folderId !== old?.place?.folderId || (isNew && Boolean(old?.trash));
  const enteredAtMs = enters ? nowMs : enteredBeforeMs;

  const moments = old ? momentsUntil(old, nowMs) : [];
  const [sinceMs = 0, lastNumber, lastIndex = ABSENT] = moments.at(-1) ?? [];
  if (folderIndex !== lastIndex || (folderIndex !== ABSENT && versionNumber !== lastNumber)) {
    // A version is in the folder from the time that it shows as its own.
    moments.push([Math.max(sinceMs, isNew ? latest.createdAtMs : nowMs), versionNumber, folderIndex]);
  }
  if (moments.length < KEPT_MOMENTS) return { past: { folderIds, enteredAtMs, pageStartsMs, moments } };

  const older = moments.splice(0, PAGE_MOMENTS);
  return {
    past: { folderIds, enteredAtMs, pageStartsMs: [...pageStartsMs, older[0]?.[0] ?? 0], moments },
    page: { kind: 'past', fileId: next.fileId, page: pageStartsMs.length, moments: older },
  };
}

/** The page that tells of a time, unless the head's own moments do. */
export function pageAt({ pageStartsMs, moments }: Past, atMs: number): number | undefined {
  const page = pageStartsMs.findLastIndex((startMs) => startMs <= atMs);
  return page === -1 || (moments[0]?.[0] ?? 0) <= atMs ? undefined : page;
}

/** The number of the version that stood in a folder at a time: 0 if it is not known, `undefined` if none did. */
export function versionNumberAt(
  file: WithPast,
  folderId: string,
  atMs: number,
  page: PastPage | undefined,
): number | undefined {
  const moments = page?.moments ?? momentsUntil(file, atMs);
  const [, versionNumber, folderIndex = ABSENT] = moments.findLast(([sinceMs]) => sinceMs <= atMs) ?? [];
  return file.past.folderIds[folderIndex] === folderId ? versionNumber : undefined;
}
