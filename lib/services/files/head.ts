import { notFound } from '../../contract/errors.ts';
import type { FileHead, Version } from '../../model/files.ts';
import type { Folder } from '../../model/folders.ts';
import type { Principal } from '../../model/principals.ts';
import type { DownloadCount } from '../../model/sharing.ts';
import { type Access, type Action, authorize } from '../../rules/access.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { isLive } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, queryAll } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { stillUnchanged, type Write } from '../../store/write.ts';
import { findLatest } from './contenders.ts';

/** A file that someone has been allowed to act on, as it stood at `nowMs`. */
export interface OpenedFile extends Access {
  readonly file: Stored<FileHead>;
  readonly folder: Stored<Folder> | undefined;
  readonly latest: Version;
  readonly downloads: number;
  readonly nowMs: number;
}

export interface OpenedFolder extends Access {
  readonly folder: Stored<Folder>;
  readonly nowMs: number;
}

export async function openAmong(
  entities: readonly Stored<FileHead | DownloadCount>[],
  folder: Stored<Folder> | undefined,
  principal: Principal,
  action: Action,
  work?: UnitOfWork,
): Promise<OpenedFile> {
  const nowMs = Date.now();
  const file = entities.find((entity) => entity.kind === 'file');
  const latest = file && isLive(file, nowMs) ? await findLatest(file, nowMs, work) : undefined;
  if (!file || !latest) throw notFound('file');
  const downloads = entities.find((entity) => entity.kind === 'downloads')?.downloads ?? 0;
  const access = authorize(principal, action, { file, latest, folder }, nowMs);
  return { ...access, file, folder, latest, downloads, nowMs };
}

/** The way in to a file for every route. */
export async function openFile(
  fileId: string,
  principal: Principal,
  action: Action,
  work?: UnitOfWork,
): Promise<OpenedFile> {
  const entities = isId(fileId) ? await queryAll(ranges.fileWithDownloads(fileId), work) : [];
  const place = entities.find((entity) => entity.kind === 'file')?.place;
  const folder = place ? await get(keys.folder(place.folderId), work) : undefined;
  return openAmong(entities, folder, principal, action, work);
}

/** The way in to a folder for every route. */
export async function openFolder(
  folderId: string,
  principal: Principal,
  action: Action,
  work?: UnitOfWork,
): Promise<OpenedFolder> {
  const folder = isId(folderId) ? await get(keys.folder(folderId), work) : undefined;
  if (!folder) throw notFound('folder');
  const nowMs = Date.now();
  return { ...authorize(principal, action, { folder }, nowMs), folder, nowMs };
}

/** A role in a folder is not in the file's head, so a write that may rest on one checks the folder's too. */
export function stillEntitled({ folder, role }: Pick<OpenedFile, 'folder' | 'role'>): Write[] {
  return folder && role !== 'OWNER' ? [stillUnchanged(folder)] : [];
}
