import { DAY_MS } from '../../contract/limits.ts';
import type { FileHead } from '../../model/files.ts';
import type { Folder, Trashing } from '../../model/folders.ts';
import type { User } from '../../model/principals.ts';
import { transact } from '../../store/transact.ts';
import { settings } from '../config.ts';
import { openFile, openFolder, saveFile, stillEntitled } from '../files/head.ts';
import { occupyPath } from '../files/paths.ts';
import type { FileDescription } from '../files/view.ts';
import type { FolderView } from './folders.ts';
import { assertNameFree, saveFolder } from './head.ts';

/** The stay is fixed now, so that a later change of the setting moves none. */
export function trashingAt(nowMs: number): Trashing {
  return { trashedAtMs: nowMs, purgeAtMs: nowMs + settings().trashDays * DAY_MS };
}

export function trashFile(
  fileId: string,
  principal: User,
): Promise<FileDescription & { file: FileHead & { trash: Trashing } }> {
  return transact(async (work) => {
    const opened = await openFile(fileId, principal, 'arrange');
    const file = { ...opened.file, trash: trashingAt(opened.nowMs) };
    work.add(saveFile(opened.file, file), stillEntitled(opened));
    return { ...opened, file };
  });
}

/** A file that is not in the trash is left as it is, so that a repeat succeeds. */
export function restoreFile(fileId: string, principal: User): Promise<FileDescription> {
  return transact(async (work) => {
    const opened = await openFile(fileId, principal, 'restore');
    const { file: old, folder } = opened;
    if (!old.trash) return opened;
    const file = { ...old, trash: null };
    const occupying = folder && old.place ? await occupyPath(work, folder, old.place.path, fileId) : [];
    work.add(saveFile(old, file), occupying);
    return { ...opened, file };
  });
}

export function trashFolder(folderId: string, principal: User): Promise<Folder & { trash: Trashing }> {
  return transact(async (work) => {
    const { folder: old, nowMs } = await openFolder(folderId, principal, 'manage');
    const folder = { ...old, trash: trashingAt(nowMs) };
    work.add(saveFolder(old, folder));
    return folder;
  });
}

export function restoreFolder(folderId: string, principal: User): Promise<FolderView> {
  return transact(async (work) => {
    const { folder: old } = await openFolder(folderId, principal, 'restoreFolder');
    const folder = { ...old, trash: null };
    await assertNameFree(folder);
    work.add(saveFolder(old, folder));
    return { folder, role: 'OWNER' };
  });
}
