import type { FileHead, Version } from '../../model/files.ts';
import type { Entry, Folder } from '../../model/folders.ts';
import { hasOwnProtection, isLinkOpen, isWithheld } from '../../rules/link.ts';
import { pageAt, versionNumberAt } from '../../rules/past.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';

/**
 * Whether a folder's link gives its guests a file. As with a file's own link, a version is published by being
 * added while the link is open, or by being the latest when it opens or the file comes in. Opening it writes
 * to no file, so that is worked out from the file's past.
 */
export async function isInFolderLink(
  folder: Folder,
  file: FileHead | Entry,
  latest: Version,
  nowMs: number,
): Promise<boolean> {
  if (!isLinkOpen(folder, nowMs) || hasOwnProtection(file) || isWithheld(file, latest)) return false;
  const sinceMs = Math.max(folder.linkOpenedAtMs, file.past.enteredAtMs);
  if (latest.versionNumber === file.lastVersionNumber || latest.createdAtMs > sinceMs) return true;

  // It is the latest only because a newer one has gone.
  const pageNumber = pageAt(file.past, sinceMs);
  const page = pageNumber === undefined ? undefined : await get(keys.past(file.fileId, pageNumber));
  return versionNumberAt(file, folder.folderId, sinceMs, page) === latest.versionNumber;
}
