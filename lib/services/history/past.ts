import type { Gaps } from '../../contract/history/responses.ts';
import type { FileHead, Version } from '../../model/files.ts';
import type { Folder, Place } from '../../model/folders.ts';
import type { Span } from '../../model/history.ts';
import { isFolderLive } from '../../rules/access.ts';
import { hasExpired, isoTimeOrNull } from '../../rules/expiry.ts';
import { isThinnedOut } from '../../rules/history/keep.ts';
import { versionNumberAt } from '../../rules/history/presence.ts';
import { isLinkOpen } from '../../rules/link.ts';
import { sha256Hex } from '../../rules/secrets/ids.ts';
import { comparablePath, directoriesAbove } from '../../rules/text/paths.ts';
import { isLive, isPurged } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, getMany } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { spanReader, type SpansAt } from './spans.ts';
/** Gaps hold no name and need no other read, so many are counted at once. */
const GAPS_PER_READ = 1000;

/** A file that stood at a place at some time, with what is left of it. */
export type PastFile = { readonly place: Place; readonly position: string } & (
  | {
      readonly state: 'kept';
      readonly fileId: string;
      readonly file: Stored<FileHead>;
      readonly version: Version;
    }
  | { readonly state: 'unrecoverable'; readonly fileId: string; readonly file: Stored<FileHead> | undefined }
  | { readonly state: 'erased' }
);

export interface Heads {
  readonly files: ReadonlyMap<string, Stored<FileHead>>;
  /** The files that are deleted or purged, and whose names prune has yet to scrub. */
  readonly erased: ReadonlySet<string>;
  /** The files that have left the folder, and that a link gives where they are now. */
  readonly linkedElsewhere: ReadonlySet<string>;
}

export async function readHeads(
  fileIds: readonly string[],
  folder: Folder,
  work?: UnitOfWork,
): Promise<Heads> {
  const nowMs = Date.now();
  const files = await getMany(fileIds.map(keys.file), work);
  const otherIds = files.flatMap(({ place }) =>
    place && place.folderId !== folder.folderId ? [place.folderId] : [],
  );
  const folders = [folder, ...(await getMany(otherIds.map(keys.folder), work))];
  const folderOf = ({ place }: FileHead): Folder | undefined =>
    folders.find(({ folderId }) => folderId === place?.folderId);
  function isLinkedElsewhere(file: FileHead): boolean {
    const own = folderOf(file);
    return own !== folder && [file, ...(own ? [own] : [])].some((link) => isLinkOpen(link, nowMs));
  }
  function isErased(file: FileHead): boolean {
    if (!isLive(file, nowMs)) return file.isErased === true;
    const own = folderOf(file);
    return (own ? !isFolderLive(own, nowMs) : file.place !== null) || isPurged(file, own, nowMs);
  }
  return {
    files: new Map(files.map((file) => [file.fileId, file])),
    erased: new Set(files.filter(isErased).map(({ fileId }) => fileId)),
    linkedElsewhere: new Set(files.filter(isLinkedElsewhere).map(({ fileId }) => fileId)),
  };
}

/** An open span may have been ended by an expiry that no write has recorded. */
function numberAt(span: Span, file: FileHead | undefined, atMs: number): number | undefined {
  const isLast = file?.place?.folderId === span.folderId && file.presence.span?.fromMs === span.fromMs;
  return isLast && span.untilMs === null ? versionNumberAt(file, atMs) : span.versionNumber;
}

/** Two rounds of reads, whatever the files' histories: for their heads, then for older versions. */
export async function pastFiles(rows: SpansAt['rows'], folder: Folder, atMs: number): Promise<PastFile[]> {
  const nowMs = Date.now();
  const { files, erased } = await readHeads(
    rows.map(({ span }) => span.fileId),
    folder,
  );
  const stood = rows.flatMap(({ span, position }) => {
    const head = files.get(span.fileId);
    const number = numberAt(span, head, atMs);
    const file = head && isLive(head, nowMs) ? head : undefined;
    const inHead = file?.timeline.contenders.find(({ versionNumber }) => versionNumber === number);
    return number === undefined ? [] : [{ span, position, file, number, inHead }];
  });
  const older = await getMany(
    stood.flatMap(({ file, number, inHead }) => (file && !inHead ? [keys.version(file.fileId, number)] : [])),
  );
  const versions = new Map<string, Version>(older.map((version) => [version.fileId, version]));

  return stood.map(({ span: { folderId, path, fileId }, position, file, inHead }): PastFile => {
    const found = { place: { folderId, path: path ?? '' }, position };
    if (erased.has(fileId)) return { ...found, state: 'erased' };
    const version = inHead ?? versions.get(fileId);
    if (!file || !version || hasExpired(version.expiresAtMs, nowMs))
      return { ...found, state: 'unrecoverable', fileId, file };
    return { ...found, state: 'kept', fileId, file, version };
  });
}

export const directoryHash = (directory: string): string => sha256Hex(comparablePath(directory)).slice(0, 8);

/**
 * Counts the next scrubbed files that stood at a time in a prefix's directory or below. They are read after the
 * spans, so that one which is scrubbed meanwhile may count twice, and cannot be missed.
 */
export async function countGaps(
  folderId: string,
  atMs: number,
  { prefix = '', after }: { readonly prefix?: string; readonly after: string | undefined },
): Promise<{ erased: number; next: string | undefined }> {
  const directory = directoriesAbove(prefix).at(-1);
  const { rows, next } = await spanReader(ranges.gaps(folderId), atMs)(after, GAPS_PER_READ);
  const within = rows.filter(
    ({ span }) => directory === undefined || span.directoryHashes?.includes(directoryHash(directory)),
  );
  return { erased: within.length, next };
}

/** The history is read after the spans, since thinning is on record before it deletes any. */
export async function describeGaps(
  folder: Folder,
  atMs: number,
  missing: { erased: number; unrecoverable: number },
): Promise<Gaps> {
  const { erased, unrecoverable } = missing;
  const thinned = (await get(keys.history(folder.folderId)))?.thinned ?? null;
  if (!isThinnedOut(folder, thinned, atMs)) return { complete: erased + unrecoverable === 0, erased };
  const nearestMs = thinned?.keptTimesMs.findLast((keptMs) => keptMs < atMs) ?? null;
  return { complete: false, erased, nearestKeptAt: isoTimeOrNull(nearestMs) };
}
