import type { Folder, StrataClient } from '../../client/node.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { lastSegment } from '../../rules/text/paths.ts';
import { badUsage, notFound } from '../failure.ts';
import { listRemotePath, relativeTo } from './entries.ts';
import { fileIdOf, filesNamed, onlyFile, parseLink } from './files.ts';
import { assertMayChange, findRemotePath, folderNamed, labelOf } from './paths.ts';

interface SelectedFile {
  readonly id: string;
  /** As it is shown: `FOLDER/path`, or its name. */
  readonly path: string;
  /** Its path within the directory that was named, and empty if it was itself named. */
  readonly below: string;
}

/** What one argument names: a whole folder, or else one file or all those of a directory. */
export type Selection =
  { readonly folder: Folder } | { readonly name: string; readonly files: readonly SelectedFile[] };

const oneFile = (id: string, name: string): Selection => ({ name, files: [{ id, path: name, below: '' }] });

async function selectRemotePath(client: StrataClient, reference: string): Promise<Selection> {
  const remote = await findRemotePath(client, reference);
  const { folder } = remote;
  if (remote.path === '') return { folder };
  assertMayChange(folder);
  const { items } = await listRemotePath(client, remote);
  if (items.length === 0) throw notFound(`There is nothing at "${reference}".`);
  const files = items.map(({ id, path }) => ({
    id,
    path: labelOf({ folder, path }),
    below: relativeTo(remote.path, path),
  }));
  return { name: lastSegment(remote.path), files };
}

export async function select(client: StrataClient, reference: string): Promise<Selection> {
  const isLink = parseLink(reference) !== undefined;
  if (!isLink && reference.includes('/')) return selectRemotePath(client, reference);
  const folder = isLink ? undefined : await folderNamed(client, reference);
  if (isLink || isId(reference)) {
    if (folder) return { folder };
    const { id, name } = await client.getMetadata(await fileIdOf(client, reference));
    return oneFile(id, name);
  }
  const rows = await filesNamed(client, reference);
  if (!folder) return oneFile(onlyFile(rows, reference).fileId, reference);
  if (rows.length === 0) return { folder };
  const message = `"${reference}" is both a folder and a file. Add a slash for the folder, or give the file's id:`;
  throw badUsage(
    message,
    rows.map(({ fileId }) => fileId),
  );
}

/** Two arguments may name the same file, as a directory and a file in it do. */
export const distinct = <Item extends { readonly id: string }>(items: readonly Item[]): Item[] => [
  ...new Map(items.map((item) => [item.id, item])).values(),
];
