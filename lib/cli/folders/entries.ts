import { listAllEntries, type Listing } from '../../client/folders.ts';
import type { EntriesOptions, GuestFolder, StrataClient } from '../../client/node.ts';
import { comparablePath } from '../../rules/paths.ts';
import { type Place, prefixOf } from './place.ts';

export const isSamePath = (one: string, other: string): boolean =>
  comparablePath(one) === comparablePath(other);

/** A path sorts before all others that start with it, so one row tells whether it is a file. */
async function fileAt(
  client: StrataClient,
  { folder, path }: Place<GuestFolder>,
  options: EntriesOptions,
): Promise<Listing> {
  const first = await listAllEntries(client, folder.id, { ...options, prefix: path, limit: 1 }, 1);
  return {
    items: first.items.filter((entry) => isSamePath(entry.path, path)),
    directories: [],
    unrecoverable: first.unrecoverable.filter((lost) => isSamePath(lost, path)),
  };
}

/** The file that a place names, or else what its directory holds. */
export async function listPlace(
  client: StrataClient,
  place: Place<GuestFolder>,
  options: EntriesOptions = {},
  enough?: number,
): Promise<Listing> {
  const file = place.path === '' ? undefined : await fileAt(client, place, options);
  if (file && file.items.length + file.unrecoverable.length > 0) return file;
  return listAllEntries(client, place.folder.id, { ...options, prefix: prefixOf(place.path) }, enough);
}

/** Counts parts and not characters, as the stored path may spell the directory in another Unicode form. */
export function relativeTo(directory: string, path: string): string {
  return directory === '' ? path : path.split('/').slice(directory.split('/').length).join('/');
}
