import type { StrataClient } from '../../client/client.ts';
import { listAllEntries } from '../../client/folders.ts';
import type { Entry, Folder } from '../../contract/folders/responses.ts';
import { isSamePath } from '../../rules/text/paths.ts';
import { describeInstant } from '../arguments/pastTime.ts';
import { badUsage, CommandError, notFound } from '../failure.ts';
import { listRemotePath } from '../remote/entries.ts';
import { parseLink } from '../remote/files.ts';
import { resolveTime } from '../remote/history.ts';
import { findFolder, findRemotePath, labelOf, type RemotePath } from '../remote/paths.ts';
import { findEvenInTrash } from '../remote/trash.ts';
import { gapsOf } from '../reports/history.ts';
import { output } from '../terminal/output.ts';

interface PastFile {
  readonly folder: Folder;
  readonly at: string;
  readonly entry: Entry;
}

/** Where a file is now, also in the trash. */
async function placeOf(client: StrataClient, reference: string): Promise<RemotePath & { id: string }> {
  const { id, folderId, path } = await findEvenInTrash(client, reference);
  if (folderId && path) return { id, folder: await findFolder(client, folderId), path };
  throw badUsage(
    '--at takes a file in a folder that you have a role on, since only folders record their history.',
    ['Choose a version from "strata versions" instead, and give it as --version.'],
  );
}

/** `FOLDER/path` is whichever file had that path then. An id or a link is that file, whatever path it had. */
export async function findPastFile(
  client: StrataClient,
  reference: string,
  time: string,
  flags: { readonly exact?: boolean },
): Promise<PastFile> {
  const isPath = !parseLink(reference) && reference.includes('/');
  const remote: RemotePath & { id?: string } = await (isPath ? findRemotePath : placeOf)(client, reference);
  const { folder, id } = remote;
  const at = await resolveTime(client, folder, time, flags);
  const isWanted = (entry: Entry): boolean => (id ? entry.id === id : isSamePath(entry.path, remote.path));
  let listing = await listRemotePath(client, remote, { at, limit: 1 }, 1);
  if (id && !listing.items.some(isWanted)) listing = await listAllEntries(client, folder.id, { at });
  const entry = listing.items.find(isWanted);
  if (entry) {
    output.note(`${labelOf({ folder, path: entry.path })} as it was at ${describeInstant(at)}`);
    return { folder, at, entry };
  }
  if (!id && listing.items.length > 0)
    throw notFound(`"${reference}" held files then, and this takes one. For all of them, see "strata pull".`);
  if (!listing.complete)
    throw new CommandError(
      'UNRECOVERABLE',
      `"${reference}" is not among what is left of ${describeInstant(at)}.`,
      gapsOf(listing),
    );
  const advice = id ? [] : ['If it has been moved since, give its id, or the path that it had then.'];
  throw notFound(`"${reference}" was not in ${folder.name} at ${describeInstant(at)}.`, advice);
}
