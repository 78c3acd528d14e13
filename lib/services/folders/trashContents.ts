import type { TrashQuery } from '../../contract/folders/requests.ts';
import type { EmptiedTrash } from '../../contract/folders/responses.ts';
import type { FileHead, FileSummary, Version } from '../../model/files.ts';
import type { Folder, TrashedFolder, Trashing } from '../../model/folders.ts';
import type { User } from '../../model/principals.ts';
import { hasExpired } from '../../rules/expiry.ts';
import type { Page } from '../../rules/paging.ts';
import { readPrefix } from '../../rules/text/paths.ts';
import { isLive } from '../../rules/timeline.ts';
import { AGE_POSITION, type Key, keys, PATH_POSITION, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { get, getMany, querySlice } from '../../store/read.ts';
import { transactAll } from '../../store/transact.ts';
import { findLatest } from '../files/contenders.ts';
import { openFolder, saveFile } from '../files/head.ts';
import { discardFolder } from './head.ts';

/** Discarding a file takes three writes, so these fill a transaction. */
const EMPTIED_PER_STEP = 30;

export type TrashItem =
  | { readonly file: FileSummary & { readonly trash: Trashing }; readonly latest: Version }
  | { readonly folder: TrashedFolder };

async function fileItems(file: FileSummary, nowMs: number): Promise<TrashItem[]> {
  const { trash } = file;
  const latest = await findLatest(file, nowMs);
  return latest && trash ? [{ file: { ...file, trash }, latest }] : [];
}

async function listInFolder(folderId: string, principal: User, query: TrashQuery): Promise<Page<TrashItem>> {
  const { nowMs } = await openFolder(folderId, principal, 'write');
  const { rows, nextCursor } = await readPage(ranges.entries(folderId, readPrefix(query.prefix)), {
    ...query,
    position: PATH_POSITION,
    keep: (entry) => entry.trash !== null && isLive(entry, nowMs),
  });
  return { rows: (await Promise.all(rows.map((entry) => fileItems(entry, nowMs)))).flat(), nextCursor };
}

/** A file whose whole folder is in the trash is left out: it cannot come back before that does. */
export async function listTrash(principal: User, query: TrashQuery): Promise<Page<TrashItem>> {
  if (query.folderId !== undefined) return listInFolder(query.folderId, principal, query);
  const nowMs = Date.now();
  const { rows, nextCursor } = await readPage(ranges.trash(principal.username), {
    ...query,
    position: AGE_POSITION,
    descending: true,
    keep: (row) =>
      row.kind === 'trashedFile' ? isLive(row, nowMs) : !hasExpired(row.trash.purgeAtMs, nowMs),
  });
  const places = rows.flatMap((row) => (row.kind === 'trashedFile' ? (row.place ?? []) : []));
  const folders = await getMany(places.map(({ folderId }) => keys.folder(folderId)));
  const inUse = new Set(
    folders.filter(({ trash, discarded }) => !trash && !discarded).map(({ folderId }) => folderId),
  );
  const items = rows.map(async (row): Promise<TrashItem[]> => {
    if (row.kind === 'trashedFolder') return [{ folder: row }];
    return !row.place || inUse.has(row.place.folderId) ? fileItems(row, nowMs) : [];
  });
  return { rows: (await Promise.all(items)).flat(), nextCursor };
}

/** A row is only a hint: each head is judged as it stands, so that a restore at the same moment wins or fails. */
async function discardTrashed(rows: readonly (FileSummary | TrashedFolder)[]): Promise<number> {
  const headKeys = rows.map((row) => ('fileId' in row ? keys.file(row.fileId) : keys.folder(row.folderId)));
  const discarded = await transactAll<Key<FileHead | Folder>, boolean>({
    changes: headKeys,
    prefetch: (work, waiting) => getMany(waiting, work),
    async decide(work, key) {
      const head = await get(key, work);
      if (!head?.trash || head.discarded) return false;
      work.add(head.kind === 'file' ? saveFile(head, { ...head, discarded: true }) : discardFolder(head));
      return true;
    },
  });
  return discarded.filter(Boolean).length;
}

/** All of it vanishes here, and the table's stream brings the release function to free it. */
export async function emptyTrash(owner: string, deadlineMs: number): Promise<EmptiedTrash> {
  let deleted = 0;
  let after = undefined as string | undefined;
  do {
    const { rows, next } = await querySlice(ranges.trash(owner), { after, limit: EMPTIED_PER_STEP });
    deleted += await discardTrashed(rows.map(({ entity }) => entity));
    after = next;
  } while (after !== undefined && Date.now() < deadlineMs);
  return { deleted, more: after !== undefined };
}
