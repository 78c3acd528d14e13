import type { FolderCollaborator } from '../contract/folders/responses.ts';
import type { Keep } from '../contract/history/requests.ts';
import type { LinkSettings } from './sharing.ts';

export interface Place {
  readonly folderId: string;
  /** As it was first typed. Its key is in NFC. */
  readonly path: string;
}

export interface Trashing {
  readonly trashedAtMs: number;
  /** The end of its time in the trash. A file stays beyond that for as long as a kept time needs it. */
  readonly purgeAtMs: number;
  /** Earlier formats did not record it. */
  readonly by?: string;
  /** When prune looks again at a file that a kept time needed. */
  readonly heldUntilMs?: number;
  /** Another file has taken its path. */
  readonly isDisplaced?: boolean;
}

export interface Folder extends LinkSettings {
  readonly kind: 'folder';
  readonly folderId: string;
  readonly owner: string;
  readonly name: string;
  readonly createdAtMs: number;
  /** When its link was last opened, which says what the link may give; see folderLink.ts. */
  readonly linkOpenedAtMs: number;
  readonly collaborators: readonly FolderCollaborator[];
  readonly trash: Trashing | null;
  /** Deleted, and waiting to be taken apart. */
  readonly discarded: boolean;
  readonly keep: Keep | null;
  /** When a discarded folder may go, if it is empty by then. */
  readonly lingersUntilMs?: number;
}

/** A row in someone's list of folders. Only the folder's head grants access. */
export interface Membership {
  readonly kind: 'membership';
  readonly username: string;
  readonly folderId: string;
  readonly createdAtMs: number;
}

/** Keeps an owner from having two folders of one name. */
export interface FolderName {
  readonly kind: 'folderName';
  readonly owner: string;
  readonly name: string;
  readonly folderId: string;
}

/**
 * Written with each file that appears below a path, and kept for as long as the folder. A path without one has
 * never been a directory, and a file that takes a path conflicts with one that appears below it meanwhile.
 */
export interface DirectoryMark {
  readonly kind: 'directoryMark';
  readonly folderId: string;
  /** A hash, since the mark outlives files that are deleted for good. */
  readonly pathHash: string;
  /** The file that came last. */
  readonly fileId: string;
}

export interface TrashedFolder extends Pick<Folder, 'folderId' | 'owner' | 'name'> {
  readonly kind: 'trashedFolder';
  readonly trash: Trashing;
}
