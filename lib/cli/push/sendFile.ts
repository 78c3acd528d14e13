import { join } from 'node:path';
import { hasCode } from '../../client/error.ts';
import { type Entry, openFile, type StrataClient, type UploadOptions } from '../../client/node.ts';
import { readPath } from '../../rules/text/paths.ts';
import type { Outcome, Transferring } from '../bulk/bulk.ts';
import { assertUnchanged, hashFile, modifiedAtOf, warningIfRewritten } from '../disk/localFile.ts';
import { pathBelow } from '../remote/paths.ts';

export interface PushContext {
  readonly client: StrataClient;
  readonly root: string;
  /** Absent in a dry run. */
  readonly folderId: string | undefined;
  readonly directory: string;
}

/** Every file is read, since neither its size nor its times prove that it is the same. */
export async function sendFile(
  { client, root, folderId, directory }: PushContext,
  localPath: string,
  stored: Entry | undefined,
  transferring: Transferring,
): Promise<Outcome<'added' | 'updated' | 'unchanged'>> {
  const location = join(root, localPath);
  const path = readPath(pathBelow(directory, localPath));
  const { sha256, stats } = await hashFile(location, transferring.signal);
  if (sha256 === stored?.sha256) return { action: 'unchanged' };
  const action = stored ? 'updated' : 'added';
  if (folderId === undefined) return { action, id: stored?.id };

  try {
    const described = { folderId, path, sha256, modifiedAt: modifiedAtOf(stats) };
    const options: UploadOptions = { ...transferring, ...described, keepPartsOnAbort: true, batch: true };
    const hashed = (await openFile(location)).slice(0, Number(stats.size));
    const uploaded = await client.upload(hashed, options);
    return { action, id: uploaded.fileId, warning: warningIfRewritten(location, stats, uploaded) };
  } catch (error) {
    // The server refuses bytes that do not match the hash, and this says why they did not.
    if (hasCode(error, 'CHECKSUM_MISMATCH', 'SIZE_MISMATCH')) assertUnchanged(location, stats);
    throw error;
  }
}
