import { hasCode } from '../../client/error.ts';
import type { StrataClient, Trashed, TrashOptions } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { comparablePath, isSamePath } from '../../rules/text/paths.ts';
import { parseLink } from './files.ts';
import { folderNamed, prefixOf, type RemotePath, splitReference } from './paths.ts';

export const wholeTrash = (client: StrataClient, options?: TrashOptions): Promise<Trashed[]> =>
  listAll((cursor) => client.listTrash({ ...options, cursor }));

/** The trashed file that a path names, or else those of its directory. */
export async function trashedAt(client: StrataClient, { folder, path }: RemotePath): Promise<Trashed[]> {
  const rows = await wholeTrash(client, { folderId: folder.id, prefix: path });
  const file = rows.find((row) => isSamePath(row.path ?? '', path));
  return file
    ? [file]
    : rows.filter((row) => comparablePath(row.path ?? '').startsWith(comparablePath(prefixOf(path))));
}

/** Takes an id, a share link or `FOLDER/path`. */
export async function trashedFileAt(client: StrataClient, reference: string): Promise<Trashed | undefined> {
  const fileId = parseLink(reference)?.fileId ?? reference;
  if (isId(fileId))
    return (await wholeTrash(client)).find(({ id, type }) => id === fileId && type === 'file');
  if (fileId !== reference) return undefined;
  const { name, path } = splitReference(reference);
  const folder = path === '' ? undefined : await folderNamed(client, name);
  return (
    folder && (await trashedAt(client, { folder, path })).find((row) => isSamePath(row.path ?? '', path))
  );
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
