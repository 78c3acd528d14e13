import { hash } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { hasCode } from '../../client/error.ts';
import { type Download, openFile, type TransferOptions } from '../../client/node.ts';
import { systemCodeOf } from '../failure.ts';

export async function unlessMissing<Found>(lookUp: Promise<Found>): Promise<Found | undefined> {
  return lookUp.catch((error: unknown) => {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  });
}

/** What has this name, if anything does. A link is not followed. */
export const whatIsAt = (path: string): fs.Stats | undefined => fs.lstatSync(path, { throwIfNoEntry: false });

/** Says whether it moved. A hard link fails if the name was taken meanwhile, where a rename would replace it. */
export function moveWithoutReplacing(from: string, to: string): boolean {
  try {
    fs.linkSync(from, to);
  } catch {
    if (whatIsAt(to)) return false;
    // Some file systems have no hard links.
    fs.renameSync(from, to);
    return true;
  }
  fs.unlinkSync(from);
  return true;
}

/** The name holds the content's hash, so a rerun finds its own bytes and never another version's. */
export function partialPath(path: string, sha256: string): string {
  const key = hash('sha256', `${basename(path)}/${sha256}`);
  return join(dirname(path), `strata-${key.slice(0, 16)}.part`);
}

export async function fillPartial(
  download: Download,
  partial: string,
  options: TransferOptions,
  mode?: number,
): Promise<void> {
  const { O_WRONLY, O_CREAT, O_APPEND, O_NOFOLLOW } = fs.constants;
  const file = fs.openSync(partial, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW, mode);
  let isWorthKeeping = true;
  try {
    const resumeAfter = fs.fstatSync(file).size > 0 ? await openFile(partial) : undefined;
    for await (const chunk of download.read({ ...options, resumeAfter })) fs.writeFileSync(file, chunk);
  } catch (error) {
    isWorthKeeping = !hasCode(error, 'CHECKSUM_MISMATCH') && fs.fstatSync(file).size > 0;
    throw error;
  } finally {
    fs.closeSync(file);
    if (!isWorthKeeping) fs.unlinkSync(partial);
  }
}
