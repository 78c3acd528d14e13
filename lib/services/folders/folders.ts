import { ApiError } from '../../contract/errors.ts';
import type { DeleteQuery } from '../../contract/files/requests.ts';
import type { FolderChanges, NewFolderRequest } from '../../contract/folders/requests.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { Folder } from '../../model/folders.ts';
import type { User } from '../../model/principals.ts';
import { roleOn } from '../../rules/access.ts';
import { NO_SIZES } from '../../rules/history/presence.ts';
import { blankHistory, newReview } from '../../rules/history/snapshots.ts';
import { changeLink, isLinkOpen } from '../../rules/link.ts';
import type { Page } from '../../rules/paging.ts';
import { newId } from '../../rules/secrets/ids.ts';
import { readPlainSettings } from '../../rules/shareSettings.ts';
import { readFolderName } from '../../rules/text/names.ts';
import { AGE_POSITION, keys, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { get, getMany } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { create, replace } from '../../store/write.ts';
import { settings } from '../config.ts';
import { openFolder } from '../files/head.ts';
import { assertDeletable } from '../files/remove.ts';
import { historyOrBlank } from '../history/state.ts';
import { assertNameFree, discardFolder, saveFolder } from './head.ts';
import { type FolderView, viewFolders, viewOwnFolder } from './view.ts';

export function assertMayKeep(keep: FolderChanges['keep']): void {
  if (keep && settings().retention.enforce) {
    throw new ApiError(
      'RETENTION_ENFORCED',
      'This server enforces retention, so every version expires and keep could not hold the folder whole. Ask its operator about retention.enforce.',
    );
  }
}

async function changed(folder: Folder, changes: FolderChanges): Promise<Folder> {
  const { name, keep = folder.keep } = changes;
  assertMayKeep(changes.keep);
  const nowMs = Date.now();
  const next = {
    ...folder,
    keep,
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
      keep: null,
    };
    const folder = await changed(blank, request);
    const review = folder.keep && newReview('spans', folder.createdAtMs);
    work.add(saveFolder(undefined, folder), create({ ...blankHistory(folder.folderId), review }));
    return { folder, role: 'OWNER', lastSnapshot: null, lastPush: null, sizes: NO_SIZES };
  });
}

export function updateFolder(folderId: string, principal: User, changes: FolderChanges): Promise<FolderView> {
  return transact(async (work) => {
    const { folder: old, nowMs } = await openFolder(folderId, principal, 'manage');
    const folder = await changed(old, changes);
    work.add(saveFolder(old, folder));
    if (changes.keep !== undefined) {
      const history = await get(keys.history(folderId));
      work.add(replace(history, { ...historyOrBlank(history, folderId), review: newReview('trash', nowMs) }));
    }
    return viewOwnFolder(folder);
  });
}

export function deleteFolder(folderId: string, principal: User, query: DeleteQuery): Promise<FolderView> {
  return transact(async (work) => {
    const { folder } = await openFolder(folderId, principal, 'delete');
    assertDeletable(folder, query);
    work.add(discardFolder(folder));
    return viewOwnFolder(folder);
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
  return { rows: await viewFolders(views), nextCursor };
}
