import type { Presence } from './history.ts';

// Format 2 kept a file's past with the file. It is only read, to be turned into its folder's history.

/**
 * From `atMs` on, this version was the file's latest (0 where that is not known), and the file stood in the
 * folder with this index in `folderIds` (-1 for none, or the trash).
 */
export type Moment = readonly [atMs: number, versionNumber: number, folderIndex: number];

export interface Past {
  readonly folderIds: readonly string[];
  readonly enteredAtMs: number;
  /** When each page of older moments begins. */
  readonly pageStartsMs: readonly number[];
  readonly moments: readonly Moment[];
  /** How far an upgrade in several steps has come. */
  readonly upgraded?: { readonly pages: number; readonly presence: Presence };
}

export interface PastPage {
  readonly kind: 'past';
  readonly fileId: string;
  readonly page: number;
  readonly moments: readonly Moment[];
}
