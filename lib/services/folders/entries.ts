import type { EntriesQuery } from '../../contract/folders/requests.ts';
import { LIMITS } from '../../contract/limits.ts';
import type { Entry, Version } from '../../model/files.ts';
import { GUEST } from '../../model/principals.ts';
import { authorize, isInFolderLink } from '../../rules/access.ts';
import { parseInstant, sooner } from '../../rules/expiry.ts';
import { pictureCounter } from '../../rules/pictures.ts';
import { nameMatches } from '../../rules/text/names.ts';
import { lastSegment, readPrefix } from '../../rules/text/paths.ts';
import { ranges } from '../../store/keys.ts';
import { querySlice } from '../../store/read.ts';
import type { Downloadable } from '../files/download.ts';
import { asSubject, type OpenedFolder } from '../files/head.ts';
import { findUsedUp } from '../files/usedUp.ts';
import { type State, statesAt, statesNow } from './asItWas.ts';
import { readListCursor, writeListCursor } from './cursor.ts';

/** A page ends early, with a cursor, after this many queries. By level, each large directory takes one. */
const MAX_QUERIES = 25;

/** A guest's also ends once it has passed over this many rows, since anyone can ask for it, and often. */
const MAX_PASSED_BY_GUEST = 1000;

/** By level, most of what a query reads may lie in a directory that is then skipped. */
const ROWS_BY_LEVEL = 200;

/** Sorts after anything that a directory holds. */
const PAST_ALL = '\u{10FFFF}';

interface Found {
  readonly entry: Entry;
  readonly version: Version;
}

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
}

/** The first `count` segments of a path, as they were typed. */
const leadingSegments = (path: string, count: number): string => `${path.split('/', count).join('/')}/`;

async function isInLink({ folder, nowMs }: OpenedFolder, { entry, version }: Found): Promise<boolean> {
  return isInFolderLink(await asSubject({ folder, file: entry, latest: version }), nowMs);
}

/** To a guest, a file that the link leaves out is not there. */
async function statesFor(opened: OpenedFolder, entries: Entry[], atMs: number | undefined): Promise<State[]> {
  const { folder, role, nowMs } = opened;
  if (atMs !== undefined && atMs < nowMs) return statesAt(entries, folder.folderId, atMs);
  const states = await statesNow(entries, nowMs);
  if (role !== 'GUEST') return states;
  const shown = entries.map(async (entry, index) => {
    const version = states[index];
    return typeof version === 'object' && (await isInLink(opened, { entry, version })) ? version : undefined;
  });
  return Promise.all(shown);
}

async function findPage(
  opened: OpenedFolder,
  { delimiter, q, cursor, ...query }: EntriesQuery,
  atMs: number | undefined,
): Promise<EntriesPage<Found>> {
  const prefix = readPrefix(query.prefix);
  const isGuest = opened.role === 'GUEST';
  const limit = Math.min(query.limit ?? Infinity, LIMITS.pageSize);
  const matches = ({ place }: Entry): boolean => q === undefined || nameMatches(place.path, q);
  const page: EntriesPage<Found> = { files: [], directories: [], unrecoverable: [], nextCursor: null };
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
    const wanted = queries === 1 && q === undefined ? limit + 1 : LIMITS.pageSize;
    const slice = await querySlice(ranges.entries(opened.folder.folderId, prefix), {
      after,
      limit: delimiter ? Math.min(wanted, ROWS_BY_LEVEL) : wanted,
    });
    const rows = slice.rows.filter(({ entity }) => isGuest || matches(entity));
    const states = await statesFor(
      opened,
      rows.map(({ entity }) => entity),
      atMs,
    );

    for (const [index, { entity: entry, position }] of rows.entries()) {
      const state = states[index];
      if (state === undefined || isListed(position)) continue;
      if (!matches(entry)) {
        after = seen = position;
        continue;
      }
      if (isFull())
        return { ...page, nextCursor: writeListCursor(opened, { after: isGuest ? seen : after, seen }) };
      const directoryEnd = delimiter ? position.indexOf(delimiter) + 1 : 0;
      if (directoryEnd > 0) {
        listedDirectory = position.slice(0, directoryEnd);
        page.directories.push(leadingSegments(entry.place.path, prefix.split('/').length));
      } else if (state === 'unrecoverable') page.unrecoverable.push(entry.place.path);
      else {
        page.files.push({ entry, version: state });
        hasItsPictures = query.urls === true && isLastPicture(state);
      }
      after = seen = directoryEnd > 0 ? position.slice(0, directoryEnd) + PAST_ALL : position;
    }
    if (slice.next === undefined) return page;
    if (!isListed(slice.next)) after = slice.next;
    passedOver += rows.filter(({ entity }, index) => states[index] === undefined || !matches(entity)).length;
    if (queries >= MAX_QUERIES || (isGuest && passedOver >= MAX_PASSED_BY_GUEST))
      return { ...page, nextCursor: writeListCursor(opened, { after, seen }) };
  }
}

export async function listEntries(opened: OpenedFolder, query: EntriesQuery): Promise<EntriesPage> {
  const { folder, role, link, nowMs } = opened;
  const atMs = query.at === undefined ? undefined : parseInstant('at', query.at);
  if (atMs !== undefined && role === 'GUEST') authorize(GUEST, 'history', { folder }, nowMs);
  const page = await findPage(opened, query, atMs);
  const usedUp = await findUsedUp(page.files.map(({ entry }) => entry));
  const tellsOfLink = role !== 'GUEST' && atMs === undefined && link !== undefined;
  const files = page.files.map(async ({ entry, version }) => ({
    entry,
    version,
    usedUp: usedUp.has(entry.fileId),
    inLink: tellsOfLink ? await isInLink(opened, { entry, version }) : undefined,
  }));
  return { ...page, files: await Promise.all(files) };
}

export function bytesOfEntry({ accessEndsAtMs }: OpenedFolder, { entry, version }: Found): Downloadable {
  const endsAtMs = sooner(version.expiresAtMs, entry.expiresAtMs);
  return {
    ...version,
    filename: lastSegment(entry.place.path),
    expiresAtMs: sooner(endsAtMs, accessEndsAtMs),
  };
}
