import { isDeepStrictEqual } from 'node:util';
import { ApiError } from '../../contract/errors.ts';
import { MINUTE_MS } from '../../contract/limits.ts';
import type { Folder } from '../../model/folders.ts';
import { rowsOfFolder } from '../../rules/rows.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { changeRows, replace, type Write } from '../../store/write.ts';

/** A file that entered just before the delete may not show in a query yet, so the head waits for it this long. */
const LINGER_MS = MINUTE_MS;

/** Writes a folder's head together with the rows that change. No file is touched, however many it holds. */
export function saveFolder(old: Stored<Folder> | undefined, next: Folder): Write[] {
  const before = old ? rowsOfFolder(old) : [];
  const after = rowsOfFolder(next);
  const less = (rows: typeof after, others: typeof after): typeof after =>
    rows.filter((row) => !others.some((other) => isDeepStrictEqual(row, other)));
  const rows = changeRows(less(before, after), less(after, before), ({ kind }) => kind === 'folderName');
  return [replace(old, next), ...rows];
}

/** The table's stream then brings the release function to take its files apart. */
export function discardFolder(folder: Stored<Folder>): Write[] {
  return saveFolder(folder, { ...folder, discarded: true, lingersUntilMs: Date.now() + LINGER_MS });
}

export async function assertNameFree({ owner, name, folderId }: Folder): Promise<void> {
  const holder = await get(keys.folderName(owner, name));
  if (holder && holder.folderId !== folderId)
    throw new ApiError(
      'NAME_TAKEN',
      `You have another folder named ${JSON.stringify(name)}. Rename one of the two.`,
    );
}
