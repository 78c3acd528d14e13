import type { Entry, Folder, GuestFolder, Trashed } from '../../lib/contract/folders/responses.ts';
import { requestIdOf } from '../../lib/contract/requests/token.ts';
import type { Trashing } from '../../lib/model/folders.ts';
import type { AccessRole } from '../../lib/model/principals.ts';
import { presentAttributes } from '../../lib/rules/attributes.ts';
import { isoTime, LAST_INSTANT_MS } from '../../lib/rules/expiry.ts';
import { visibilityOf } from '../../lib/rules/link.ts';
import { slugOf } from '../../lib/rules/text/slug.ts';
import type { PictureLinks } from '../../lib/services/files/pictures.ts';
import { nameOf } from '../../lib/services/files/view.ts';
import type { ListedEntry } from '../../lib/services/folders/entries.ts';
import type { TrashedFileView, TrashedFolderView } from '../../lib/services/folders/trashContents.ts';
import type { FolderView } from '../../lib/services/folders/view.ts';
import { presentLinkSettings } from './files.ts';
import { presentSnapshot } from './history.ts';
import { presentPictures } from './pictures.ts';

export function presentGuestFolder(origin: string, folder: FolderView['folder']): GuestFolder {
  const { folderId: id, name, createdAtMs } = folder;
  const url = `${origin}/f/${id}/${slugOf(name)}`;
  return { id, name, url, ...presentLinkSettings(folder, Date.now()), createdAt: isoTime(createdAtMs) };
}

export function presentFolder(
  origin: string,
  { folder, role, lastSnapshot, lastPush, sizes }: FolderView,
): Folder {
  return {
    ...presentGuestFolder(origin, folder),
    owner: folder.owner,
    role: role as Folder['role'],
    keep: folder.keep,
    lastSnapshot: lastSnapshot && presentSnapshot(lastSnapshot),
    lastPush: lastPush && { at: isoTime(lastPush.atMs), by: lastPush.by, machine: lastPush.machine },
    ...(sizes ?? { files: null, bytes: null, historyBytes: null, trashBytes: null }),
  };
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
    size,
    sha256,
    mimeType,
    versionId,
    versionNumber,
    createdAt: isoTime(createdAtMs),
    ...presentAttributes(version),
    visibility: visibilityOf(entry, Date.now()),
    usedUp,
    inLink,
    ...(requestId !== undefined && { requestId, from: version.from ?? null }),
    ...presentPictures(pictures),
  };
}

const presentTrashing = ({ trashedAtMs, by }: Trashing): Pick<Trashed, 'trashedAt' | 'trashedBy'> => ({
  trashedAt: isoTime(trashedAtMs),
  trashedBy: by ?? null,
});

export function presentTrashedFile({ file, latest, goneAtMs }: TrashedFileView): Trashed {
  return {
    id: file.fileId,
    type: 'file',
    name: nameOf({ file, latest }),
    ...presentTrashing(file.trash),
    purgeAt: isoTime(goneAtMs ?? LAST_INSTANT_MS),
    // A row from format 2 has no sum.
    totalBytes: file.versionBytes < latest.size ? null : file.versionBytes,
    folderId: file.place?.folderId ?? null,
    path: file.place?.path ?? null,
    size: latest.size,
  };
}

export function presentTrashedFolder({
  folder: { folderId: id, name, trash },
  sizes,
}: TrashedFolderView): Trashed {
  return {
    id,
    type: 'folder',
    name,
    ...presentTrashing(trash),
    purgeAt: isoTime(trash.purgeAtMs),
    totalBytes: sizes && sizes.bytes + sizes.historyBytes + sizes.trashBytes,
    folderId: null,
    path: null,
    size: null,
  };
}
