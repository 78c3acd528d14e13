import { listAllFolders } from '../../client/folders.ts';
import type { Folder, GuestFolder, StrataClient } from '../../client/node.ts';
import { readFolderLink } from '../../client/shareLink.ts';
import { readPath } from '../../rules/text/paths.ts';
import { badUsage, CommandError, notFound } from '../failure.ts';
import { tableOf } from '../terminal/format.ts';

/** What `FOLDER/path` names. The path is a file's or a directory's, and empty for the folder's top. */
export interface RemotePath<Described extends GuestFolder = Folder> {
  readonly folder: Described;
  readonly path: string;
}

export const pathBelow = (directory: string, path: string): string =>
  directory === '' || path === '' ? directory + path : `${directory}/${path}`;

/** What a listing takes to give all that a directory holds. */
export const prefixOf = (directory: string): string => directory && `${directory}/`;

export const labelOf = ({ folder, path }: RemotePath<GuestFolder>): string => `${folder.name}/${path}`;

export function splitReference(reference: string): { name: string; path: string } {
  const link = readFolderLink(reference);
  if (link) return { name: link.folderId, path: '' };
  const [name = '', ...segments] = reference.replace(/\/+$/, '').split('/');
  if (/^\.{0,2}$/.test(name)) {
    const message = `"${reference}" names no folder on the server. Give FOLDER or FOLDER/path, as in thesis/notes.txt.`;
    throw notFound(message);
  }
  return { name, path: segments.length === 0 ? '' : readPath(segments.join('/')) };
}

/** Takes an id, a name or `OWNER:NAME`. Your own folder comes before one of that name that is shared with you. */
export async function folderNamed(client: StrataClient, reference: string): Promise<Folder | undefined> {
  const matches = (await listAllFolders(client)).filter(({ id, name, owner }) =>
    [id, name, `${owner}:${name}`].some((each) => each.normalize() === reference.normalize()),
  );
  const own = matches.find(({ role }) => role === 'OWNER');
  if (own || matches.length < 2) return own ?? matches[0];
  throw badUsage(
    `${matches.length} folders named "${reference}" are shared with you. Give one's id, or OWNER:NAME:`,
    tableOf(matches, { ID: ({ id }) => id, OWNER: ({ owner }) => owner }),
  );
}

export const noSuchFolder = (name: string): CommandError =>
  notFound(`You have no folder named "${name}". "strata folders" lists your folders.`);

export async function findRemotePath(client: StrataClient, reference: string): Promise<RemotePath> {
  const { name, path } = splitReference(reference);
  const folder = await folderNamed(client, name);
  if (!folder) throw noSuchFolder(name);
  return { folder, path };
}

export async function findFolder(client: StrataClient, reference: string): Promise<Folder> {
  const { folder, path } = await findRemotePath(client, reference);
  if (path === '') return folder;
  throw badUsage(`This takes a whole folder, and "${reference}" is a path in one.`);
}

/** The server judges this too, but only file by file, and not in a dry run. */
export function assertMayChange({ name, owner, role }: Folder): void {
  if (role !== 'VIEWER') return;
  throw new CommandError('NOT_ALLOWED', `You can only read ${name}. Ask ${owner} to make you an editor.`);
}

export function assertOwner({ name, owner, role }: Folder): void {
  if (role !== 'OWNER')
    throw new CommandError('NOT_ALLOWED', `Only ${owner}, who owns ${name}, can do that.`);
}
