import type { EntriesQuery } from '../../contract/folders/requests.ts';
import { GUEST } from '../../model/principals.ts';
import { authorize } from '../../rules/access.ts';
import { parseInstant } from '../../rules/expiry.ts';
import { encodeCursor } from '../../rules/paging.ts';
import { readPrefix } from '../../rules/text/paths.ts';
import type { OpenedFolder } from '../files/head.ts';
import { countGaps, describeGaps } from '../history/past.ts';
import { upgradedHistory } from '../history/state.ts';
import { readListCursor } from './cursor.ts';
import { emptyPage, type EntriesPage, findPage, type FoundPage, withUsedUp } from './entries.ts';
import { pastRows, presentRows } from './rows.ts';
// Beside those that hold a path, which has no tab, a list of the past has two kinds of cursor.
const AT_START = encodeCursor('\tstart');
const IN_GAPS = '\tgaps ';

/** The spans come first, and then the gaps that scrubbed files have left. */
async function findPastPage(
  opened: OpenedFolder,
  query: EntriesQuery,
  atMs: number,
  deadlineMs: number,
): Promise<FoundPage> {
  const { folderId } = opened.folder;
  const prefix = readPrefix(query.prefix);
  const cursor = query.cursor === AT_START ? undefined : query.cursor;
  const { after: position } = readListCursor(opened, cursor);
  if ((await upgradedHistory(folderId, deadlineMs)).upgrade)
    return { ...emptyPage(), nextCursor: cursor ?? AT_START };

  const after = position?.startsWith(IN_GAPS) ? position.slice(IN_GAPS.length) : undefined;
  const page =
    after === undefined
      ? await findPage(opened, { ...query, cursor }, pastRows(opened, prefix, atMs))
      : emptyPage();
  if (page.nextCursor !== null) return page;
  const { erased, next } = await countGaps(folderId, atMs, { prefix, after });
  return {
    ...page,
    erased: page.erased + erased,
    nextCursor: next === undefined ? null : encodeCursor(IN_GAPS + next),
  };
}

export async function listEntriesAt(
  opened: OpenedFolder,
  query: EntriesQuery,
  at: string,
  deadlineMs: number,
): Promise<EntriesPage> {
  const { folder, role, nowMs } = opened;
  const atMs = parseInstant('at', at);
  if (role === 'GUEST') authorize(GUEST, 'history', { folder }, nowMs);
  const page =
    atMs < nowMs
      ? await findPastPage(opened, query, atMs, deadlineMs)
      : await findPage(opened, query, presentRows(opened, readPrefix(query.prefix)));
  const [files, gaps] = await Promise.all([
    withUsedUp(page.files),
    describeGaps(folder, atMs, { erased: page.erased, unrecoverable: page.unrecoverable.length }),
  ]);
  return { ...page, files, gaps };
}
