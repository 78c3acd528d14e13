import { isDeepStrictEqual } from 'node:util';
import type { Entity } from '../../model/entity.ts';
import type { Folder } from '../../model/folders.ts';
import { type FileRow, type FolderRow, rowsOfFile, rowsOfFolder } from '../../rules/rows.ts';
import { placementOf, REVISION, type Stored } from '../../store/items.ts';
import { type Key, keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { remove, replace, stillAbsent, stillUnchanged } from '../../store/write.ts';
import type { Finding } from './finding.ts';

/** The rows that the table does not have as they should be, each with what it has in their place. */
export async function findUnlisted<Row extends Entity>(
  rows: readonly Row[],
  ignored: readonly (keyof Row)[] = [],
): Promise<{ row: Row; found: Stored<Row> | undefined }[]> {
  const compared = rows.map(async (row) => {
    const found = await get(placementOf(row).key as Key<Row>);
    const same = {
      ...row,
      ...Object.fromEntries(ignored.map((name) => [name, found?.[name]])),
      [REVISION]: found?.[REVISION],
    };
    return isDeepStrictEqual(found, same) ? [] : [{ row, found }];
  });
  return (await Promise.all(compared)).flat();
}

export async function checkFolder(folder: Stored<Folder>): Promise<Finding[]> {
  const unlisted = await findUnlisted(rowsOfFolder(folder));
  if (unlisted.length === 0) return [];
  const isDisplaced = unlisted.some(({ found }) => found && found.folderId !== folder.folderId);
  const mend = (work: UnitOfWork): void =>
    work.add(
      stillUnchanged(folder),
      unlisted.map(({ row, found }) => replace(found, row)),
    );
  const detail = "Its name, or its row in someone's list or the trash, is missing or out of date.";
  return [
    {
      kind: 'wrong-head',
      subject: `folder ${folder.folderId}`,
      detail,
      mend: isDisplaced ? undefined : mend,
    },
  ];
}

/** A row that its head does not account for would show what is not there, or keep a path or a name taken. */
export async function checkRow(row: Stored<FileRow | FolderRow>): Promise<Finding[]> {
  const isOfFile = row.kind === 'listing' || row.kind === 'entry' || row.kind === 'trashedFile';
  const headKey = isOfFile ? keys.file(row.fileId) : keys.folder(row.folderId);
  const head = await get<Entity>(headKey);
  const due: Entity[] =
    head?.kind === 'file' ? rowsOfFile(head) : head?.kind === 'folder' ? rowsOfFolder(head) : [];
  const { key } = placementOf(row);
  if (due.some((each) => isDeepStrictEqual(placementOf(each).key, key))) return [];
  // With its download count still there, a file's head was lost, and this row is a copy of most of it.
  if (!head && isOfFile && (await get(keys.downloads(row.fileId)))) return [];
  const mend = (work: UnitOfWork): void =>
    work.add(head ? stillUnchanged(head) : stillAbsent(headKey), remove(row));
  return [
    {
      kind: 'orphan',
      subject: `${key.pk} ${key.sk}`,
      detail: 'No file or folder accounts for this row.',
      mend,
    },
  ];
}
