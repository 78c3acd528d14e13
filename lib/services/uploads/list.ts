import type { User } from '../../model/principals.ts';
import type { Upload } from '../../model/uploads.ts';
import { hasExpired } from '../../rules/expiry.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { getMany, queryAll } from '../../store/read.ts';
import { openFile } from '../files/head.ts';
import { concerns } from './lookUp.ts';

/** The open uploads that an account makes or pays for; with `into`, only those into that file or folder. */
export async function claimedUploads(username: string, into?: string): Promise<Stored<Upload>[]> {
  const claims = (await queryAll(ranges.claims(username))).filter((claim) => claim.waitingSuggestions === 0);
  return (await getMany(claims.map(({ claimId }) => keys.upload(claimId)))).filter(
    ({ outcome, intent: { target } }) =>
      outcome.status === 'pending' &&
      (into === undefined ||
        into === (target.type === 'path' || target.type === 'request' ? target.folderId : target.fileId)),
  );
}

export async function listOpenUploads(principal: User, fileId: string | undefined): Promise<Upload[]> {
  const { username } = principal;
  // An editor's upload from format 1 has a claim only with the file's owner.
  const claimant = fileId === undefined ? username : (await openFile(fileId, principal, 'write')).file.owner;
  return (await claimedUploads(claimant, fileId))
    .filter((upload) => concerns(upload, username))
    .filter(({ transfer }) => !hasExpired(transfer?.abandonAtMs ?? null, Date.now()))
    .sort((a, b) => b.createdAtMs - a.createdAtMs);
}
