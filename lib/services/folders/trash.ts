import { ApiError } from '../../contract/errors.ts';
import { DAY_MS } from '../../contract/limits.ts';
import type { Trashing } from '../../model/folders.ts';
import type { User } from '../../model/principals.ts';
import { foldersOf } from '../../rules/history/presence.ts';
import { lastSegment, readPath } from '../../rules/text/paths.ts';
import { transact } from '../../store/transact.ts';
import { settings } from '../config.ts';
import { openFile, openFolder, stillEntitled } from '../files/head.ts';
import { assertAllowedName } from '../files/move.ts';
import { takePath } from '../files/paths.ts';
import { saveFile } from '../files/save.ts';
import type { FileDescription } from '../files/view.ts';
import { readPolicies } from '../history/state.ts';
import { assertNameFree, saveFolder } from './head.ts';
import { type TrashedFileView, type TrashedFolderView, viewTrashedFile } from './trashContents.ts';
import { type FolderView, viewOwnFolder } from './view.ts';

/** The stay is fixed now, so that a later change of the setting moves none. */
export function trashingAt(nowMs: number, by?: string): Trashing {
  return { trashedAtMs: nowMs, purgeAtMs: nowMs + settings().trashDays * DAY_MS, by };
}

export function trashFile(fileId: string, principal: User): Promise<TrashedFileView> {
  const by = principal.username;
  return transact(async (work) => {
    const opened = await openFile(fileId, principal, 'arrange', work);
    const trash = trashingAt(opened.nowMs, by);
    const file = { ...opened.file, trash };
    work.add(saveFile(opened.file, file, { by }), stillEntitled(opened));
    const { policies } = await readPolicies(foldersOf(file), work);
    return viewTrashedFile(file, opened.latest, policies);
  });
}

/** A file that is not in the trash is left as it is, so that a repeat succeeds. */
export function restoreFile(
  fileId: string,
  principal: User,
  path: string | undefined,
): Promise<FileDescription> {
  return transact(async (work) => {
    const opened = await openFile(fileId, principal, 'restore');
    const { file: old, folder } = opened;
    if (!old.trash) return opened;
    if (path !== undefined && !old.place)
      throw new ApiError('INVALID_PATH', 'Only a file in a folder has a path.');
    const place = old.place && { ...old.place, path: path === undefined ? old.place.path : readPath(path) };
    if (folder && place) {
      assertAllowedName(lastSegment(place.path), opened, principal);
      work.add(await takePath(work, folder, place.path, fileId));
    }
    const file = { ...old, place, trash: null };
    work.add(saveFile(old, file, { by: principal.username }));
    return { ...opened, file };
  });
}

export function trashFolder(folderId: string, principal: User): Promise<TrashedFolderView> {
  return transact(async (work) => {
    const { folder: old, nowMs } = await openFolder(folderId, principal, 'manage');
    const folder = { ...old, trash: trashingAt(nowMs, principal.username) };
    work.add(saveFolder(old, folder));
    return { folder, sizes: (await viewOwnFolder(folder)).sizes };
  });
}

export function restoreFolder(folderId: string, principal: User): Promise<FolderView> {
  return transact(async (work) => {
    const { folder: old } = await openFolder(folderId, principal, 'restoreFolder');
    const folder = { ...old, trash: null };
    await assertNameFree(folder);
    work.add(saveFolder(old, folder));
    return viewOwnFolder(folder);
  });
}
