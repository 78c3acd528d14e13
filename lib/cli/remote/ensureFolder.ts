import { hasCode } from '../../client/error.ts';
import type { Folder, StrataClient } from '../../client/node.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { readFolderName } from '../../rules/text/names.ts';
import { badUsage, notFound } from '../failure.ts';
import { sharedWarning } from '../reports/folders.ts';
import { shellWord } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';
import {
  assertMayChange,
  findFolder,
  findRemotePath,
  folderNamed,
  noSuchFolder,
  type RemotePath,
  splitReference,
} from './paths.ts';

/** Anyone can share a folder with you under any name, so a name alone never sends your files to them. */
function assertMeant(folder: Folder, name: string): void {
  if (folder.role === 'OWNER' || folder.name.normalize() !== name.normalize()) return;
  throw badUsage(`The folder "${name}" is ${folder.owner}'s.`, [
    `To use it, name it ${shellWord(`${folder.owner}:${name}`)}.`,
    `To have your own of that name, first run: strata folders add ${shellWord(name)}`,
  ]);
}

/** Also says so if guests will get what goes in. */
export function assertFillable(folder: Folder): void {
  assertMayChange(folder);
  output.note(...sharedWarning(folder));
}

export async function directoryToFill(client: StrataClient, reference: string): Promise<RemotePath> {
  const remote = await findRemotePath(client, reference);
  assertMeant(remote.folder, splitReference(reference).name);
  assertFillable(remote.folder);
  return remote;
}

/** The folder that files are to go into, or nothing where one of that name may be made. */
export async function folderToFill(client: StrataClient, name: string): Promise<Folder | undefined> {
  const existing = await folderNamed(client, name);
  if (existing) {
    assertMeant(existing, name);
    assertFillable(existing);
    return existing;
  }
  // An id or OWNER:NAME that is mistyped, or whose folder is gone, is not meant as a new name.
  if (isId(name) || /^[\w.@-]+:/.test(name)) {
    const advice = `To make one of that very name, first run: strata folders add ${shellWord(name)}`;
    throw notFound(noSuchFolder(name).message, [advice]);
  }
  readFolderName(name);
  return undefined;
}

export async function ensureFolder(client: StrataClient, name: string): Promise<Folder> {
  const existing = await folderToFill(client, name);
  if (existing) return existing;
  try {
    const made = await client.createFolder({ name });
    output.note(`Made the folder ${name}.`);
    return made;
  } catch (error) {
    // Another run has just made it.
    if (hasCode(error, 'NAME_TAKEN')) return findFolder(client, name);
    throw error;
  }
}
