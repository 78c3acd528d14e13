import type { Folder } from '../../model/folders.ts';
import type { History, Sizes, Totals } from '../../model/history.ts';
import type { AccessRole } from '../../model/principals.ts';
import { NO_SIZES } from '../../rules/history/presence.ts';
import { keys } from '../../store/keys.ts';
import { getMany } from '../../store/read.ts';
import { historyOrBlank, upgradedHistory } from '../history/state.ts';
/** How long a description waits for folders from format 2 to be counted. Prune does the rest. */
const UPGRADE_WAIT_MS = 3000;

export interface FolderView extends Pick<History, 'lastSnapshot' | 'lastPush'> {
  readonly folder: Folder;
  readonly role: AccessRole;
  /** `null` until its upgrade is over. */
  readonly sizes: Sizes | null;
}

export async function readViews(
  folders: readonly Pick<FolderView, 'folder' | 'role'>[],
): Promise<FolderView[]> {
  const found = await getMany<History | Totals>(
    folders.flatMap(({ folder: { folderId } }) => [keys.history(folderId), keys.totals(folderId)]),
  );
  return folders.map(({ folder, role }) => {
    const own = found.filter(({ folderId }) => folderId === folder.folderId);
    const { lastSnapshot, lastPush, upgrade } = historyOrBlank(
      own.find((item) => item.kind === 'history'),
      folder.folderId,
    );
    const { files, bytes, historyBytes, trashBytes } = {
      ...NO_SIZES,
      ...own.find((item) => item.kind === 'totals'),
    };
    return {
      folder,
      role,
      lastSnapshot,
      lastPush,
      sizes: upgrade ? null : { files, bytes, historyBytes, trashBytes },
    };
  });
}

/** One batch of reads, once the folders are upgraded. */
export async function viewFolders(
  folders: readonly Pick<FolderView, 'folder' | 'role'>[],
): Promise<FolderView[]> {
  const views = await readViews(folders);
  const uncounted = views.filter(({ folder, sizes }) => !sizes && !folder.discarded);
  const deadlineMs = Date.now() + UPGRADE_WAIT_MS;
  for (const { folder } of uncounted)
    if (Date.now() < deadlineMs) await upgradedHistory(folder.folderId, deadlineMs);
  return uncounted.length > 0 ? readViews(folders) : views;
}

/** For the answer to a change, which does not wait for an upgrade. */
export async function viewOwnFolder(folder: Folder): Promise<FolderView> {
  return (await readViews([{ folder, role: 'OWNER' }]))[0] as FolderView;
}

export async function viewFolder(folder: Folder, role: AccessRole): Promise<FolderView> {
  return (await viewFolders([{ folder, role }]))[0] as FolderView;
}
