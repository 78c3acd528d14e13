import type { TrashQuery } from '../../contract/folders/requests.ts';
import type { EmptiedTrash } from '../../contract/folders/responses.ts';
import type { FileHead, FileSummary, TrashedFile, Version } from '../../model/files.ts';
import type { Folder, TrashedFolder, Trashing } from '../../model/folders.ts';
import type { User } from '../../model/principals.ts';
import { hasExpired, sooner } from '../../rules/expiry.ts';
import { type KeepPolicy, purgeTime } from '../../rules/history/keep.ts';
import { foldersOf } from '../../rules/history/presence.ts';
import type { Page } from '../../rules/paging.ts';
import { readPrefix } from '../../rules/text/paths.ts';
import { fileEndsAt, isLive, isPurged } from '../../rules/timeline.ts';
import { AGE_POSITION, type Key, keys, PATH_POSITION, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { get, getMany, querySlice } from '../../store/read.ts';
import { transactAll } from '../../store/transact.ts';
import { UnitOfWork } from '../../store/unitOfWork.ts';
import { findLatest } from '../files/contenders.ts';
import { openFolder } from '../files/head.ts';
import { saveFile } from '../files/save.ts';
import { readPolicies } from '../history/state.ts';
import { discardFolder } from './head.ts';
import { type FolderView, readViews } from './view.ts';

/** So many files are discarded between looks at the deadline. */
const EMPTIED_PER_STEP = 100;

type InTrash = FileSummary & { readonly trash: Trashing };

export interface TrashedFileView {
  readonly file: InTrash;
  readonly latest: Version;
  /** By the trash or by its own expiry, or `null` while a named snapshot needs it. */
  readonly goneAtMs: number | null;
}

export interface TrashedFolderView extends Pick<FolderView, 'sizes'> {
  readonly folder: Omit<TrashedFolder, 'kind'>;
}

export type TrashItem = TrashedFileView | TrashedFolderView;

export function viewTrashedFile(
  file: InTrash,
  latest: Version,
  policies: ReadonlyMap<string, KeepPolicy>,
): TrashedFileView {
  return { file, latest, goneAtMs: sooner(fileEndsAt(file), purgeTime(file, file.trash, policies)) };
}

/** Leaves out what is gone, and a file whose whole folder is in the trash: it cannot come back before that does. */
async function viewRows(
  rows: readonly (FileSummary | TrashedFolder)[],
  work = new UnitOfWork(),
): Promise<TrashItem[]> {
  const nowMs = Date.now();
  const files = rows.filter((row) => 'fileId' in row);
  const folderIds = rows.flatMap((row) => ('fileId' in row ? (row.place?.folderId ?? []) : row.folderId));
  const folders = await getMany(folderIds.map(keys.folder), work);
  const [{ policies }, trashedFolders] = await Promise.all([
    readPolicies(files.flatMap(foldersOf), work),
    readViews(folders.filter(({ trash }) => trash).map((folder) => ({ folder, role: 'OWNER' }))),
  ]);
  const items = rows.map(async (row): Promise<TrashItem[]> => {
    if (!('fileId' in row))
      return [
        {
          folder: row,
          sizes: trashedFolders.find(({ folder }) => folder.folderId === row.folderId)?.sizes ?? null,
        },
      ];
    const { trash, place } = row;
    const folder = folders.find(({ folderId }) => folderId === place?.folderId);
    if (!trash || (place && (!folder || folder.trash || folder.discarded)) || isPurged(row, folder, nowMs))
      return [];
    const latest = await findLatest(row, nowMs);
    return latest ? [viewTrashedFile({ ...row, trash }, latest, policies)] : [];
  });
  return (await Promise.all(items)).flat();
}

async function listInFolder(folderId: string, principal: User, query: TrashQuery): Promise<Page<TrashItem>> {
  const work = new UnitOfWork();
  const { folder, nowMs } = await openFolder(folderId, principal, 'write', work);
  const { rows, nextCursor } = await readPage(ranges.entries(folderId, readPrefix(query.prefix)), {
    ...query,
    position: PATH_POSITION,
    keep: (entry) => entry.trash !== null && isLive(entry, nowMs) && !isPurged(entry, folder, nowMs),
  });
  return { rows: await viewRows(rows, work), nextCursor };
}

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
  return { rows: await viewRows(rows), nextCursor };
}

/** A row is only a hint: each head is judged as it stands, so that a restore at the same moment wins or fails. */
async function discardTrashed(rows: readonly (FileSummary | TrashedFolder)[], by: string): Promise<number> {
  const headKeys = rows.map((row) => ('fileId' in row ? keys.file(row.fileId) : keys.folder(row.folderId)));
  const discarded = await transactAll<Key<FileHead | Folder>, boolean>({
    changes: headKeys,
    prefetch: (work, waiting) => getMany(waiting, work),
    async decide(work, key) {
      const head = await get(key, work);
      if (!head?.trash || head.discarded) return false;
      work.add(
        head.kind === 'file' ? saveFile(head, { ...head, discarded: true }, { by }) : discardFolder(head),
      );
      return true;
    },
  });
  return discarded.filter(Boolean).length;
}

/** All of it vanishes here, and the table's stream brings the release function to free it. */
export async function emptyTrash(
  principal: User,
  folderId: string | undefined,
  deadlineMs: number,
): Promise<EmptiedTrash> {
  const owner = principal.username;
  if (folderId !== undefined) await openFolder(folderId, principal, 'manage');
  const isMeant = (row: TrashedFile | TrashedFolder): boolean =>
    folderId === undefined || (row.kind === 'trashedFile' && row.place?.folderId === folderId);
  let deleted = 0;
  let after = undefined as string | undefined;
  do {
    const { rows, next } = await querySlice(ranges.trash(owner), { after, limit: EMPTIED_PER_STEP });
    deleted += await discardTrashed(rows.map(({ entity }) => entity).filter(isMeant), owner);
    after = next;
  } while (after !== undefined && Date.now() < deadlineMs);
  return { deleted, more: after !== undefined };
}
