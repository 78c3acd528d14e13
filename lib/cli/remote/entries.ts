import { listAllEntries, type Listing } from '../../client/folders.ts';
import type { EntriesOptions, GuestFolder, StrataClient } from '../../client/node.ts';
import { isSamePath } from '../../rules/text/paths.ts';
import { describeInstant } from '../arguments/pastTime.ts';
import { notFound } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { labelOf, prefixOf, type RemotePath } from './paths.ts';

/** Nothing is there, and nothing is missing. */
export const isEmpty = ({ items, directories, complete }: Listing): boolean =>
  complete && items.length + directories.length === 0;

/** The file that a path names, or else what its directory holds. */
export async function listRemotePath(
  client: StrataClient,
  { folder, path }: RemotePath<GuestFolder>,
  options: EntriesOptions = {},
  enough?: number,
): Promise<Listing> {
  const listDirectory = (): Promise<Listing> =>
    listAllEntries(client, folder.id, { ...options, prefix: prefixOf(path) }, enough);
  if (path === '') return listDirectory();
  // A path sorts before all others that start with it, so one row tells whether it is a file.
  const first = await listAllEntries(client, folder.id, { ...options, prefix: path, limit: 1 }, 1);
  const items = first.items.filter((entry) => isSamePath(entry.path, path));
  const unrecoverable = first.unrecoverable.filter((lost) => isSamePath(lost, path));
  if (items.length + unrecoverable.length > 0)
    return { items, directories: [], unrecoverable, complete: items.length > 0, erased: 0 };
  const listing = await listDirectory();
  // With its name gone, any file that is erased from beside it may be this one.
  return isEmpty(listing) && first.erased > 0
    ? { ...listing, complete: false, erased: first.erased }
    : listing;
}

/** Counts parts and not characters, as the stored path may spell the directory in another Unicode form. */
export function relativeTo(directory: string, path: string): string {
  return directory === '' ? path : path.split('/').slice(directory.split('/').length).join('/');
}

/** For `ls` and `pull`. A folder may be empty, but a path that holds nothing does not exist. */
export async function listExisting(
  client: StrataClient,
  remote: RemotePath<GuestFolder>,
  options: EntriesOptions,
  enough?: number,
): Promise<Listing> {
  const { at } = options;
  if (at !== undefined) output.note(`${labelOf(remote)} as it was at ${describeInstant(at)}`);
  const listing = await listRemotePath(client, remote, options, enough);
  if (!isEmpty(listing)) return listing;
  const message = `${labelOf(remote)} ${at === undefined ? 'has no files' : 'had no files at that time'}.`;
  if (remote.path !== '') throw notFound(message);
  output.note(message);
  return listing;
}
