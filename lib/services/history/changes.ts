import { ApiError } from '../../contract/errors.ts';
import type { ChangesQuery } from '../../contract/history/requests.ts';
import { LIMITS, MINUTE_MS } from '../../contract/limits.ts';
import type { Change } from '../../model/history.ts';
import type { User } from '../../model/principals.ts';
import { parseInstant } from '../../rules/expiry.ts';
import { decodeCursor, encodeCursor, type Page } from '../../rules/paging.ts';
import { sha256Hex, timeOfId, timePosition } from '../../rules/secrets/ids.ts';
import { comparablePath, readPrefix } from '../../rules/text/paths.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, querySlice } from '../../store/read.ts';
import { type OpenedFolder, openFolder } from '../files/head.ts';
import { readHeads } from './past.ts';
import { upgradedHistory } from './state.ts';
/**
 * A row is dated when its change is decided, and shows once that commits. With all of the SDK's tries this takes
 * under a minute. So a follower goes on from this long ago, and may be given the newest rows again.
 */
const SETTLED_AFTER_MS = 2 * MINUTE_MS;

/** A page that a prefix mostly filters out ends early, with a cursor. */
const MAX_QUERIES = 5;

/** A change's id, or the time with which one starts. */
const POSITION = '[0-9a-z]{9}(?:[0-9a-z]{7})?';

/** Where a list goes on, and from where a follower of it misses nothing. */
const CURSOR = new RegExp(`^(?:${POSITION})? ${POSITION}$`);

export interface ChangesPage extends Page<Change> {
  readonly since: string;
}

/** It names its folder, since another's would skip changes without a word. */
const sinceOf = (folderId: string, position: string): string =>
  encodeCursor(`${folderId.slice(0, 4)}${position}`);

function readSince(folderId: string, since: string): string {
  const position = Buffer.from(since, 'base64url').toString().slice(4);
  if (!new RegExp(`^${POSITION}$`).test(position) || sinceOf(folderId, position) !== since)
    throw new ApiError(
      'INVALID_CURSOR',
      "since is not one that this folder's changes gave. List them without it to get one.",
    );
  return position;
}

async function assertFollowable(folderId: string, position: string): Promise<void> {
  const { logFromMs = 0 } = (await get(keys.history(folderId)))?.thinned ?? {};
  if (timeOfId(position) < logFromMs)
    throw new ApiError(
      'HISTORY_THINNED',
      'The changes since then have been thinned out. Take a new since, and list the folder again.',
    );
}

/**
 * The name of a file that is deleted for good is hidden at once, and scrubbed later. An id is all of a link, so
 * only the owner gets that of a file which has left and is shared.
 */
async function asShown(rows: readonly Change[], { folder, role }: OpenedFolder): Promise<Change[]> {
  const { erased, linkedElsewhere } = await readHeads(
    rows.map(({ fileId }) => fileId),
    folder,
  );
  return rows.map((row) => ({
    ...row,
    ...(erased.has(row.fileId) && { path: null, fromPath: null }),
    ...(role !== 'OWNER' &&
      linkedElsewhere.has(row.fileId) && { fileId: sha256Hex(row.fileId).slice(0, row.fileId.length) }),
  }));
}

interface Reading {
  readonly after: string | undefined;
  /** Exclusive, as `after` is. */
  readonly end: string | undefined;
  readonly descending: boolean;
  readonly limit: number;
  readonly matches: (row: Change) => boolean;
}

async function readRows(
  folderId: string,
  { end, descending, limit, matches, ...start }: Reading,
): Promise<{ rows: Change[]; next?: string }> {
  const rows: Change[] = [];
  let { after } = start;
  for (let queries = 1; queries <= MAX_QUERIES; queries++) {
    // One more than the page, to learn whether a next page exists.
    const slice = await querySlice(ranges.changes(folderId), {
      after,
      descending,
      limit: queries === 1 ? limit + 1 : undefined,
    });
    for (const { entity, position } of slice.rows) {
      if (end !== undefined && position < end === descending) return { rows };
      if (matches(entity)) {
        if (rows.length === limit) return { rows, next: after };
        rows.push(entity);
      }
      after = position;
    }
    if (slice.next === undefined) return { rows };
  }
  return { rows, next: after };
}

function readOrder(query: ChangesQuery, folderId: string): Pick<Reading, 'after' | 'end' | 'descending'> {
  const { since, after, before } = query;
  if (since === undefined) {
    return {
      descending: true,
      after: before === undefined ? undefined : timePosition(parseInstant('before', before)),
      end: after === undefined ? undefined : timePosition(parseInstant('after', after) + 1),
    };
  }
  if (after !== undefined || before !== undefined)
    throw new ApiError('INVALID_FIELD', 'Give since, or after and before, not both.');
  return { descending: false, after: readSince(folderId, since), end: undefined };
}

export async function listChanges(
  folderId: string,
  principal: User,
  query: ChangesQuery,
  deadlineMs: number,
): Promise<ChangesPage> {
  const opened = await openFolder(folderId, principal, 'history');
  const prefix = readPrefix(query.prefix);
  const order = readOrder(query, folderId);
  const follows = !order.descending;
  const settled = timePosition(opened.nowMs - SETTLED_AFTER_MS);
  const [resumed, safe = follows ? (order.after ?? '') : settled] =
    query.cursor === undefined ? [] : decodeCursor(query.cursor, CURSOR).split(' ');
  const after = resumed || order.after;
  if ((await upgradedHistory(folderId, deadlineMs)).upgrade)
    return { rows: [], since: sinceOf(folderId, safe), nextCursor: encodeCursor(`${after ?? ''} ${safe}`) };

  const isUnder = (path: string | null): boolean => path !== null && comparablePath(path).startsWith(prefix);
  // A follower must learn of a deletion, though its name is gone.
  const matches = ({ path, fromPath, action }: Change): boolean =>
    prefix === '' || isUnder(path) || isUnder(fromPath) || (follows && action === 'deleted');
  const limit = Math.min(query.limit ?? Infinity, LIMITS.pageSize);
  const { rows, next } = await readRows(folderId, { ...order, after, limit, matches });
  const [shown] = await Promise.all([asShown(rows, opened), follows && assertFollowable(folderId, safe)]);

  // Once a page has gone past what is settled, a row may still appear behind it.
  const reached = next !== undefined && next < settled ? next : settled;
  const position = follows && after === safe && reached > safe ? reached : safe;
  return {
    rows: shown.filter(matches),
    since: sinceOf(folderId, position),
    nextCursor: next === undefined ? null : encodeCursor(`${next} ${position}`),
  };
}
