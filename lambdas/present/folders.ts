import type { Entry, Folder, GuestFolder, Trashed } from '../../lib/contract/folders/responses.ts';
import { requestIdOf } from '../../lib/contract/requests/token.ts';
import type { Trashing } from '../../lib/model/folders.ts';
import type { AccessRole } from '../../lib/model/principals.ts';
import { presentAttributes } from '../../lib/rules/attributes.ts';
import { isoTime } from '../../lib/rules/expiry.ts';
import { visibilityOf } from '../../lib/rules/link.ts';
import { slugOf } from '../../lib/rules/text/slug.ts';
import { fileGoneAt } from '../../lib/rules/timeline.ts';
import type { PictureLinks } from '../../lib/services/files/pictures.ts';
import { type FileDescription, nameOf } from '../../lib/services/files/view.ts';
import type { ListedEntry } from '../../lib/services/folders/entries.ts';
import type { FolderView } from '../../lib/services/folders/folders.ts';
import { presentLinkSettings } from './files.ts';
import { presentPictures } from './pictures.ts';

export function presentGuestFolder(origin: string, folder: FolderView['folder']): GuestFolder {
  const { folderId: id, name, createdAtMs } = folder;
  const url = `${origin}/f/${id}/${slugOf(name)}`;
  return { id, name, url, ...presentLinkSettings(folder, Date.now()), createdAt: isoTime(createdAtMs) };
}

export function presentFolder(origin: string, { folder, role }: FolderView): Folder {
  return { ...presentGuestFolder(origin, folder), owner: folder.owner, role: role as Folder['role'] };
}

export function presentEntry(
  { entry, version, usedUp, inLink }: ListedEntry,
  role: AccessRole,
  pictures: PictureLinks | undefined,
): Entry {
  const { size, sha256, mimeType, versionId, versionNumber, createdAtMs } = version;
  const requestId = role === 'GUEST' ? undefined : requestIdOf(version.createdBy);
  return {
    id: entry.fileId,
    path: entry.place.path,
    ...{ size, sha256, mimeType, versionId, versionNumber },
    createdAt: isoTime(createdAtMs),
    ...presentAttributes(version),
    visibility: visibilityOf(entry, Date.now()),
    usedUp,
    inLink,
    ...(requestId !== undefined && { requestId, from: version.from ?? null }),
    ...presentPictures(pictures),
  };
}

type InTrash = { readonly trash: Trashing };

export function presentTrashedFile(
  described: Pick<FileDescription, 'file' | 'latest'> & { readonly file: InTrash },
): Trashed {
  const { file, latest } = described;
  return {
    id: file.fileId,
    type: 'file',
    name: nameOf(described),
    trashedAt: isoTime(file.trash.trashedAtMs),
    purgeAt: isoTime(fileGoneAt(file) ?? file.trash.purgeAtMs),
    folderId: file.place?.folderId ?? null,
    path: file.place?.path ?? null,
    size: latest.size,
  };
}

export function presentTrashedFolder({
  folderId: id,
  name,
  trash,
}: InTrash & { folderId: string; name: string }): Trashed {
  const times = { trashedAt: isoTime(trash.trashedAtMs), purgeAt: isoTime(trash.purgeAtMs) };
  return { id, type: 'folder', name, ...times, folderId: null, path: null, size: null };
}
