import type { EntriesQuery } from '../../contract/folders/requests.ts';
import type { Gaps } from '../../contract/history/responses.ts';
import { LIMITS } from '../../contract/limits.ts';
import { isInFolderLink } from '../../rules/access.ts';
import { sooner } from '../../rules/expiry.ts';
import { pictureCounter } from '../../rules/pictures.ts';
import { nameMatches } from '../../rules/text/names.ts';
import { lastSegment, readPrefix } from '../../rules/text/paths.ts';
import type { Downloadable } from '../files/download.ts';
import type { OpenedFolder } from '../files/head.ts';
import { findUsedUp } from '../files/usedUp.ts';
import { readListCursor, writeListCursor } from './cursor.ts';
import { type Found, type ListRow, presentRows, type RowReader } from './rows.ts';

/** A page ends early, with a cursor, after this many queries. By level, each large directory takes one. */
const MAX_QUERIES = 25;

/** A guest's also ends once it has passed over this many rows, since anyone can ask for it, and often. */
const MAX_PASSED_BY_GUEST = 1000;

/** By level, most of what a query reads may lie in a directory that is then skipped. */
const ROWS_BY_LEVEL = 200;

/** Sorts after anything that a directory holds. */
const PAST_ALL = '\u{10FFFF}';

export interface ListedEntry extends Found {
  readonly usedUp: boolean;
  /** Set for members, where the folder's link is open and the list is of the present. */
  readonly inLink?: boolean;
}

export interface EntriesPage<File = ListedEntry> {
  readonly files: File[];
  readonly directories: string[];
  readonly unrecoverable: string[];
  readonly nextCursor: string | null;
  /** Set for a list at a time. */
  readonly gaps?: Gaps;
}

export type FoundPage = EntriesPage<Found> & { erased: number };

export const emptyPage = (): FoundPage => ({
  files: [],
  directories: [],
  unrecoverable: [],
  erased: 0,
  nextCursor: null,
});

/** The first `count` segments of a path, as they were typed. */
const leadingSegments = (path: string, count: number): string => `${path.split('/', count).join('/')}/`;

export async function findPage(
  opened: OpenedFolder,
  { delimiter, q, cursor, ...query }: EntriesQuery,
  readRows: RowReader,
): Promise<FoundPage> {
  const depth = readPrefix(query.prefix).split('/').length;
  const isGuest = opened.role === 'GUEST';
  const limit = Math.min(query.limit ?? Infinity, LIMITS.pageSize);
  const matches = ({ path }: ListRow): boolean => q === undefined || nameMatches(path, q);
  const page = emptyPage();
  const isLastPicture = pictureCounter();
  let hasItsPictures = false;
  const isFull = (): boolean =>
    hasItsPictures || page.files.length + page.directories.length + page.unrecoverable.length === limit;
  let { after, seen } = readListCursor(opened, cursor);
  let passedOver = 0;
  let listedDirectory: string | undefined;
  const isListed = (position: string): boolean =>
    listedDirectory !== undefined && position.startsWith(listedDirectory);

  for (let queries = 1; ; queries++) {
    // One more than the page, to learn whether a next page exists.
    const most = isGuest ? MAX_PASSED_BY_GUEST - passedOver : LIMITS.pageSize;
    const wanted = queries === 1 && q === undefined ? limit + 1 : most;
    const { rows, next } = await readRows(after, delimiter ? Math.min(wanted, ROWS_BY_LEVEL) : wanted);

    for (const row of rows) {
      const { state, position, path } = row;
      if (state === undefined || isListed(position)) continue;
      // Whether an erased name matches is not told.
      if (state === 'erased' || !matches(row)) {
        if (state === 'erased') page.erased++;
        after = seen = position;
        continue;
      }
      if (isFull())
        return { ...page, nextCursor: writeListCursor(opened, { after: isGuest ? seen : after, seen }) };
      const directoryEnd = delimiter ? position.indexOf(delimiter) + 1 : 0;
      if (directoryEnd > 0) {
        listedDirectory = position.slice(0, directoryEnd);
        page.directories.push(leadingSegments(path, depth));
      } else if (state === 'unrecoverable') page.unrecoverable.push(path);
      else {
        page.files.push(state);
        hasItsPictures = query.urls === true && isLastPicture(state.version);
      }
      after = seen = directoryEnd > 0 ? position.slice(0, directoryEnd) + PAST_ALL : position;
    }
    if (next === undefined) return page;
    if (!isListed(next)) after = next;
    passedOver += rows.filter((row) => row.state === undefined || !matches(row)).length;
    if (queries >= MAX_QUERIES || (isGuest && passedOver >= MAX_PASSED_BY_GUEST))
      return { ...page, nextCursor: writeListCursor(opened, { after, seen }) };
  }
}

export async function withUsedUp<File extends Found>(
  files: readonly File[],
): Promise<(File & { usedUp: boolean })[]> {
  const usedUp = await findUsedUp(files.map(({ entry }) => entry));
  return files.map((file) => ({ ...file, usedUp: usedUp.has(file.entry.fileId) }));
}

export async function listEntries(opened: OpenedFolder, query: EntriesQuery): Promise<EntriesPage> {
  const { folder, role, link, nowMs } = opened;
  const page = await findPage(opened, query, presentRows(opened, readPrefix(query.prefix)));
  const tellsOfLink = role !== 'GUEST' && link !== undefined;
  const files = page.files.map(({ entry, version }) => ({
    entry,
    version,
    inLink: tellsOfLink ? isInFolderLink({ folder, file: entry, latest: version }, nowMs) : undefined,
  }));
  return { ...page, files: await withUsedUp(files) };
}

export function bytesOfEntry({ accessEndsAtMs }: OpenedFolder, { entry, version }: Found): Downloadable {
  const endsAtMs = sooner(version.expiresAtMs, entry.expiresAtMs);
  return {
    ...version,
    filename: lastSegment(entry.place.path),
    expiresAtMs: sooner(endsAtMs, accessEndsAtMs),
  };
}
