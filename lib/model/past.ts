/**
 * From `atMs` on, this version was the file's latest (0 where that is not known), and the file stood in the
 * folder with this index in `folderIds` (-1 for none, or the trash).
 */
export type Moment = readonly [atMs: number, versionNumber: number, folderIndex: number];

/** How a file stood at any time since it first entered a folder. It outlives the versions that it names. */
export interface Past {
  readonly folderIds: readonly string[];
  /** When it came to the folder that it is in, or began there anew by an upload to its path in the trash. */
  readonly enteredAtMs: number;
  /** When each page of older moments begins. */
  readonly pageStartsMs: readonly number[];
  readonly moments: readonly Moment[];
}

export interface PastPage {
  readonly kind: 'past';
  readonly fileId: string;
  readonly page: number;
  readonly moments: readonly Moment[];
}
