import type { FolderRole } from '../../contract/enums.ts';
import type { DeleteQuery } from '../../contract/files/requests.ts';
import type { FolderChanges, NewFolderRequest } from '../../contract/folders/requests.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { Folder } from '../../model/folders.ts';
import { standingInFolder } from '../../rules/access.ts';
import { newId } from '../../rules/ids.ts';
import { changeLink, isLinkOpen } from '../../rules/link.ts';
import { readFolderName } from '../../rules/names.ts';
import type { Page } from '../../rules/paging.ts';
import { readPlainSettings } from '../../rules/shareSettings.ts';
import { AGE_POSITION, keys, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { getMany } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { openFolder } from '../files/head.ts';
import { assertDeletable } from '../files/remove.ts';
import { assertNameFree, discardFolder, saveFolder } from './head.ts';

export interface FolderView {
  readonly folder: Folder;
  readonly standing: 'OWNER' | FolderRole;
}

async function changed(folder: Folder, changes: FolderChanges): Promise<Folder> {
  const { name } = changes;
  const nowMs = Date.now();
  const next = {
    ...folder,
    ...changeLink(folder, changes, nowMs),
    linkOpenedAtMs: isLinkOpen(folder, nowMs) ? folder.linkOpenedAtMs : nowMs,
    ...(name !== undefined && { name: readFolderName(name) }),
    ...(await readPlainSettings(changes)),
  };
  if (name !== undefined) await assertNameFree(next);
  return next;
}

export function createFolder(owner: string, request: NewFolderRequest): Promise<FolderView> {
  return transact(async (work) => {
    const blank: Folder = {
      kind: 'folder',
      folderId: newId(),
      owner,
      name: request.name,
      createdAtMs: Date.now(),
      visibility: 'PRIVATE',
      passwordHash: null,
      linkExpiresAtMs: null,
      linkOpenedAtMs: 0,
      collaborators: [],
      trash: null,
      discarded: false,
    };
    const folder = await changed(blank, request);
    work.add(saveFolder(undefined, folder));
    return { folder, standing: 'OWNER' };
  });
}

export function updateFolder(
  folderId: string,
  username: string,
  changes: FolderChanges,
): Promise<FolderView> {
  return transact(async (work) => {
    const { folder: old } = await openFolder(folderId, username, 'manage');
    const folder = await changed(old, changes);
    work.add(saveFolder(old, folder));
    return { folder, standing: 'OWNER' };
  });
}

export function deleteFolder(folderId: string, username: string, query: DeleteQuery): Promise<FolderView> {
  return transact(async (work) => {
    const opened = await openFolder(folderId, username, 'delete');
    assertDeletable(opened.folder, query);
    work.add(discardFolder(opened.folder));
    return { folder: opened.folder, standing: 'OWNER' };
  });
}

export async function listFolders(username: string, paging: PageQuery): Promise<Page<FolderView>> {
  const { rows, nextCursor } = await readPage(ranges.memberships(username), {
    ...paging,
    position: AGE_POSITION,
    descending: true,
  });
  const folders = await getMany(rows.map(({ folderId }) => keys.folder(folderId)));
  const views = folders.flatMap((folder) => {
    const standing = standingInFolder(folder, username);
    return standing && !folder.trash && !folder.discarded ? [{ folder, standing }] : [];
  });
  return { rows: views, nextCursor };
}
