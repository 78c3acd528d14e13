import { hasCode } from '../../client/error.ts';
import { listAllFolders } from '../../client/folders.ts';
import type { StrataClient, Trashed, TrashOptions } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import type { FileInfo } from '../../contract/files/responses.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { comparablePath, isSamePath } from '../../rules/text/paths.ts';
import { formatSize } from '../../wording/figures.ts';
import { badUsage, failureOf } from '../failure.ts';
import { formatSecond, tableOf } from '../terminal/format.ts';
import { fileIdOf, parseLink } from './files.ts';
import { folderNamed, prefixOf, type RemotePath, splitReference } from './paths.ts';

export const wholeTrash = (client: StrataClient, options?: TrashOptions): Promise<Trashed[]> =>
  listAll((cursor) => client.listTrash({ ...options, cursor }));

/** The trashed files that have a path, or else those of its directory. A path that was given up can have several. */
export async function trashedAt(client: StrataClient, { folder, path }: RemotePath): Promise<Trashed[]> {
  const rows = await wholeTrash(client, { folderId: folder.id, prefix: path });
  const files = rows.filter((row) => isSamePath(row.path ?? '', path));
  return files.length > 0
    ? files
    : rows.filter((row) => comparablePath(row.path ?? '').startsWith(comparablePath(prefixOf(path))));
}

/** Does not guess between those that a name or a path fits. */
export function atMostOne(rows: readonly Trashed[], reference: string): Trashed | undefined {
  if (rows.length < 2) return rows[0];
  const table = tableOf(rows, {
    ID: ({ id }) => id,
    TRASHED: (row) => formatSecond(row.trashedAt),
    SIZE: ({ size }) => (size === null ? '-' : formatSize(size)),
    WAS: (row) => row.path ?? itemOf(row).path,
  });
  throw badUsage(`${rows.length} things in the trash are named "${reference}". Give one's id:`, table);
}

/** An editor's own trash does not list what they trashed in someone else's folder. */
export async function trashedWithId(client: StrataClient, id: string): Promise<Trashed | undefined> {
  const edited = (await listAllFolders(client)).filter(({ role }) => role === 'EDITOR');
  for (const folderId of [undefined, ...edited.map((folder) => folder.id)]) {
    const found = (await wholeTrash(client, { folderId })).find((row) => row.id === id);
    if (found) return found;
  }
  return undefined;
}

export const trashedNamed = async (client: StrataClient, name: string): Promise<Trashed[]> =>
  (await wholeTrash(client)).filter((row) => row.name.normalize() === name.normalize());

async function trashedFileAt(client: StrataClient, reference: string): Promise<Trashed | undefined> {
  const fileId = parseLink(reference)?.fileId ?? reference;
  if (isId(fileId)) return trashedWithId(client, fileId);
  if (fileId !== reference) return undefined;
  const { name, path } = splitReference(reference);
  const folder = path === '' ? undefined : await folderNamed(client, name);
  const rows = folder ? await trashedAt(client, { folder, path }) : [];
  return atMostOne(
    rows.filter((row) => isSamePath(row.path ?? '', path)),
    reference,
  );
}

/** A file in the trash is taken only by its id or path: a name alone may be that of one long forgotten. */
export async function findEvenInTrash(
  client: StrataClient,
  reference: string,
): Promise<Pick<FileInfo, 'id' | 'name' | 'folderId' | 'path'> & { inTrash?: true }> {
  try {
    return await client.getMetadata(await fileIdOf(client, reference));
  } catch (error) {
    const trashed =
      failureOf(error).code === 'NOT_FOUND' ? await trashedFileAt(client, reference) : undefined;
    if (trashed?.type !== 'file') throw error;
    return { ...trashed, inTrash: true };
  }
}

/** For what was there a moment ago. If it is missing now, a try whose answer was lost has trashed it. */
export async function trashOnce(
  client: StrataClient,
  { type, id }: Pick<Trashed, 'type' | 'id'>,
): Promise<void> {
  try {
    await (type === 'file' ? client.trashFile(id) : client.trashFolder(id));
  } catch (error) {
    if (!hasCode(error, 'NOT_FOUND')) throw error;
  }
}

/** A file or a folder, with its path as it is shown. */
export type TrashItem = Pick<Trashed, 'type' | 'id'> & { readonly path: string };

export const itemOf = ({ type, id, name }: Pick<Trashed, 'type' | 'id' | 'name'>): TrashItem => ({
  type,
  id,
  path: type === 'folder' ? `${name}/` : name,
});
