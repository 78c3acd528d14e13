import { chmodSync, renameSync, rmSync, utimesSync } from 'node:fs';
import type { Download, Entry } from '../../client/node.ts';
import type { Outcome, Transferring } from '../bulk/bulk.ts';
import { assertUnchanged, hashFile } from '../disk/localFile.ts';
import { fillPartial, partialPath } from '../disk/partialFile.ts';
import { CommandError } from '../failure.ts';
import { inTheWay, type LocalTree } from './localTree.ts';

const PERMISSION_BITS = 0o777;

/** The file takes its name only once it is whole and verified. */
export async function fetchFile(
  tree: LocalTree,
  { id, path, sha256, modifiedAt }: Entry,
  download: Download,
  { force, dryRun }: { readonly force?: boolean; readonly dryRun?: boolean },
  transferring: Transferring,
): Promise<Outcome<'added' | 'replaced' | 'unchanged'>> {
  const { location, stats } = tree.locate(path);
  if (stats && !stats.isFile()) throw inTheWay(location, stats);
  const present = stats && (await hashFile(location, transferring.signal));
  if (present?.sha256 === sha256) return { action: 'unchanged' };
  if (present && !force) throw new CommandError('FILE_EXISTS', 'The file here differs. --force replaces it.');
  const outcome = { action: present ? 'replaced' : 'added', id } as const;
  if (dryRun) return outcome;

  const partial = partialPath(location, sha256);
  // A private file stays private, also while its replacement arrives.
  await fillPartial(download, partial, transferring, present && 0o600);
  utimesSync(partial, new Date(), new Date(modifiedAt));
  if (!present) {
    tree.claim(partial, location);
    return outcome;
  }
  try {
    chmodSync(partial, Number(present.stats.mode) & PERMISSION_BITS);
    assertUnchanged(location, present.stats);
    renameSync(partial, location);
  } finally {
    rmSync(partial, { force: true });
  }
  return outcome;
}
