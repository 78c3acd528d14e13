import { decodeCursor, encodeCursor } from '../../rules/paging.ts';
import { seal, unseal } from '../../rules/secrets/seal.ts';
import { REVISION } from '../../store/items.ts';
import { PATH_POSITION } from '../../store/keys.ts';
import type { OpenedFolder } from '../files/head.ts';

// A cursor spells out a path, so a guest's names only one that they may see. Where their page ends among
// rows that are hidden from them, the real position follows, sealed with the folder's revision: a random
// value that no answer holds. Once the folder has changed, the hidden rows are just passed over again.

const SEPARATOR = '\n';

export interface ListPosition {
  /** Of the last row that was read. */
  readonly after: string | undefined;
  /** Of the last row that the caller may see. */
  readonly seen: string | undefined;
}

const secretOf = ({ folder }: OpenedFolder): string => folder.folderId + folder[REVISION];

export function readListCursor(opened: OpenedFolder, cursor: string | undefined): ListPosition {
  if (cursor === undefined) return { after: undefined, seen: undefined };
  const [seen, sealed] = decodeCursor(cursor, PATH_POSITION).split(SEPARATOR);
  return { after: (sealed ? unseal(sealed, secretOf(opened)) : undefined) ?? seen, seen };
}

export function writeListCursor(opened: OpenedFolder, { after = '', seen = '' }: ListPosition): string {
  // A cursor cannot be empty, as it would be after a path that is just the prefix.
  if (opened.role !== 'GUEST' || after === seen) return encodeCursor(after || SEPARATOR);
  return encodeCursor(seen + SEPARATOR + seal(after, secretOf(opened)));
}
