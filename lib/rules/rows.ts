import type { Entry, FileHead, Listing, TrashedFile } from '../model/files.ts';
import type { Folder, FolderName, Membership, TrashedFolder } from '../model/folders.ts';

// A head is written together with its rows in the lists that show it, which is how no list needs an index.

export type FileRow = Listing | Entry | TrashedFile;
export type FolderRow = Membership | FolderName | TrashedFolder;

export function rowsOfFile(file: FileHead): FileRow[] {
  const { kind, collaborators, discarded, isErased, past, lastVersionNumber, ...summary } = file;
  const { place, trash } = file;
  if (discarded) return [];
  const rows: FileRow[] = [];
  if (place) rows.push({ ...summary, kind: 'entry', place, lastVersionNumber });
  if (trash) rows.push({ ...summary, kind: 'trashedFile', trash });
  return rows.length > 0 ? rows : [{ ...summary, kind: 'listing' }];
}

/** A folder in the trash gives up its name, and keeps its members for when it comes back. */
export function rowsOfFolder(folder: Folder): FolderRow[] {
  if (folder.discarded) return [];
  const { folderId, owner, name, createdAtMs, trash } = folder;
  const members = [owner, ...folder.collaborators.map(({ username }) => username)];
  return [
    trash
      ? { kind: 'trashedFolder', folderId, owner, name, trash }
      : { kind: 'folderName', owner, name, folderId },
    ...members.map((username): Membership => ({ kind: 'membership', username, folderId, createdAtMs })),
  ];
}
