import { notFound } from '../../contract/errors.ts';
import type { FileHead, Version } from '../../model/files.ts';
import type { Folder } from '../../model/folders.ts';
import type { DownloadCount, Standing } from '../../model/sharing.ts';
import {
  type Action,
  authorize,
  authorizeFolder,
  type FolderAction,
  type FolderStanding,
  standingInFolder,
} from '../../rules/access.ts';
import { isId } from '../../rules/ids.ts';
import { servesStrangers } from '../../rules/link.ts';
import { recordChange } from '../../rules/past.ts';
import { rowsOfFile } from '../../rules/rows.ts';
import { isLive } from '../../rules/timeline.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, queryAll } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { changeRows, create, replace, stillUnchanged, type Write } from '../../store/write.ts';
import { findLatest } from './contenders.ts';
import { isInFolderLink } from './folderLink.ts';

/** A file that someone has been allowed to act on, as it stood at `nowMs`. */
export interface OpenedFile {
  readonly file: Stored<FileHead>;
  readonly folder: Stored<Folder> | undefined;
  readonly latest: Version;
  readonly downloads: number;
  readonly standing: Standing;
  /** Whether they own the file's folder or have a role on it. */
  readonly isFolderMember: boolean;
  /** Whose link lets a guest in, and so whose password and end hold. The file's own comes first. */
  readonly link: FileHead | Folder;
  readonly nowMs: number;
}

export interface OpenedFolder {
  readonly folder: Stored<Folder>;
  readonly standing: FolderStanding;
  readonly nowMs: number;
}

export async function openAmong(
  entities: readonly Stored<FileHead | DownloadCount>[],
  folder: Stored<Folder> | undefined,
  username: string | undefined,
  action: Action,
  work?: UnitOfWork,
): Promise<OpenedFile> {
  const nowMs = Date.now();
  const file = entities.find((entity) => entity.kind === 'file');
  const latest = file && isLive(file, nowMs) ? await findLatest(file, nowMs, work) : undefined;
  if (!file || !latest) throw notFound('file');
  const downloads = entities.find((entity) => entity.kind === 'downloads')?.downloads ?? 0;
  const visit = { file, folder, latest, nowMs };
  const byFolder =
    folder && !servesStrangers(file, latest, nowMs) && (await isInFolderLink(folder, file, latest, nowMs));
  const standing = authorize({ ...visit, isInFolderLink: byFolder === true }, username, action);
  const isFolderMember = folder !== undefined && standingInFolder(folder, username) !== undefined;
  return { ...visit, downloads, standing, isFolderMember, link: byFolder ? folder : file };
}

/** The way in to a file for every route. */
export async function openFile(
  fileId: string,
  username: string | undefined,
  action: Action,
  work?: UnitOfWork,
): Promise<OpenedFile> {
  const entities = isId(fileId) ? await queryAll(ranges.fileWithDownloads(fileId), work) : [];
  const place = entities.find((entity) => entity.kind === 'file')?.place;
  return openAmong(
    entities,
    place ? await get(keys.folder(place.folderId), work) : undefined,
    username,
    action,
    work,
  );
}

/** The way in to a folder for every route. */
export async function openFolder(
  folderId: string,
  username: string | undefined,
  action: FolderAction,
  work?: UnitOfWork,
): Promise<OpenedFolder> {
  const folder = isId(folderId) ? await get(keys.folder(folderId), work) : undefined;
  if (!folder) throw notFound('folder');
  const nowMs = Date.now();
  return { folder, standing: authorizeFolder(folder, username, action, nowMs), nowMs };
}

/** A role in a folder is not in the file's head, so a write that may rest on one checks the folder's too. */
export function stillEntitled({
  folder,
  standing,
}: {
  folder: Stored<Folder> | undefined;
  standing: Standing;
}): Write[] {
  return folder && standing !== 'OWNER' ? [stillUnchanged(folder)] : [];
}

/** Writes a head together with its rows, and adds the change to its past. */
export function saveFile(old: Stored<FileHead> | undefined, next: FileHead): Write[] {
  const { past, page } = next.discarded ? { past: next.past } : recordChange(old, next, Date.now());
  const file = { ...next, past };
  return [
    replace(old, file),
    ...changeRows(old ? rowsOfFile(old) : [], rowsOfFile(file), ({ kind }) => kind === 'entry'),
    ...(page ? [create(page)] : []),
    ...(old ? [] : [create({ kind: 'downloads', fileId: file.fileId, downloads: 0 })]),
  ];
}
