import type { DeleteQuery } from '../../contract/files/requests.ts';
import type { FolderChanges, NewFolderRequest } from '../../contract/folders/requests.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { Folder } from '../../model/folders.ts';
import type { AccessRole, User } from '../../model/principals.ts';
import { roleOn } from '../../rules/access.ts';
import { changeLink, isLinkOpen } from '../../rules/link.ts';
import type { Page } from '../../rules/paging.ts';
import { newId } from '../../rules/secrets/ids.ts';
import { readPlainSettings } from '../../rules/shareSettings.ts';
import { readFolderName } from '../../rules/text/names.ts';
import { AGE_POSITION, keys, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { getMany } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { openFolder } from '../files/head.ts';
import { assertDeletable } from '../files/remove.ts';
import { assertNameFree, discardFolder, saveFolder } from './head.ts';

export interface FolderView {
  readonly folder: Folder;
  readonly role: AccessRole;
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
    return { folder, role: 'OWNER' };
  });
}

export function updateFolder(folderId: string, principal: User, changes: FolderChanges): Promise<FolderView> {
  return transact(async (work) => {
    const { folder: old } = await openFolder(folderId, principal, 'manage');
    const folder = await changed(old, changes);
    work.add(saveFolder(old, folder));
    return { folder, role: 'OWNER' };
  });
}

export function deleteFolder(folderId: string, principal: User, query: DeleteQuery): Promise<FolderView> {
  return transact(async (work) => {
    const opened = await openFolder(folderId, principal, 'delete');
    assertDeletable(opened.folder, query);
    work.add(discardFolder(opened.folder));
    return { folder: opened.folder, role: 'OWNER' };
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
    const role = roleOn(folder, { username });
    return role && !folder.trash && !folder.discarded ? [{ folder, role }] : [];
  });
  return { rows: views, nextCursor };
}
