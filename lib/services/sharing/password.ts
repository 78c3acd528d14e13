import { ApiError } from '../../contract/errors.ts';
import { LIFETIMES_MS, LIMITS } from '../../contract/limits.ts';
import type { Visitor } from '../../model/principals.ts';
import type { Access, Action } from '../../rules/access.ts';
import { sha256Hex } from '../../rules/secrets/ids.ts';
import { passwordMatches } from '../../rules/secrets/password.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { replace } from '../../store/write.ts';
import { type OpenedFile, type OpenedFolder, openFile, openFolder } from '../files/head.ts';

/** The tries are read after the slow hash, so a burst of guesses meets those that failed meanwhile. */
export async function assertPassword(
  { link, passwordHash }: Access,
  { address, password, mayBeDamaged }: Visitor,
): Promise<void> {
  if (!link || passwordHash === null) return;
  // A folder's tries are counted together, whichever of its files they are made on.
  const fileId = link.kind === 'file' ? link.fileId : link.folderId;
  if (!password) {
    throw new ApiError(
      'PASSWORD_REQUIRED',
      `This ${link.kind} needs a password. Send it in the X-File-Password header.`,
    );
  }
  const isRight = await passwordMatches(password, passwordHash);
  const addressHash = sha256Hex(`${fileId} ${address}`);
  await transact(async (work) => {
    const nowMs = Date.now();
    const tries = await get(keys.wrongPasswords(fileId, addressHash));
    const recent = tries?.triedAtMs.filter((atMs) => atMs > nowMs - LIFETIMES_MS.wrongPassword) ?? [];
    if (recent.length >= LIMITS.wrongPasswords) {
      const seconds = Math.ceil((Math.min(...recent) + LIFETIMES_MS.wrongPassword - nowMs) / 1000);
      throw new ApiError(
        'TOO_MANY_TRIES',
        `Too many wrong passwords. Try again in ${Math.ceil(seconds / 60)} min.`,
        {
          headers: { 'retry-after': String(seconds) },
        },
      );
    }
    if (!isRight)
      work.add(
        replace(tries, { kind: 'wrongPasswords', fileId, addressHash, triedAtMs: [...recent, nowMs] }),
      );
  });
  if (isRight) return;
  const advice = mayBeDamaged
    ? 'It may have been damaged on the way: in X-File-Password, percent-encode it as UTF-8, as in pi%C3%B1ata.'
    : 'Check it and try again.';
  throw new ApiError('WRONG_PASSWORD', `The password is wrong. ${advice}`);
}

/** Opens a file for an action that guests may take too, and holds them to its password. */
export async function enter(
  fileId: string,
  visitor: Visitor,
  action: Action,
  work?: UnitOfWork,
): Promise<OpenedFile> {
  const opened = await openFile(fileId, visitor, action, work);
  await assertPassword(opened, visitor);
  return opened;
}

/** The same for a folder. */
export async function enterFolder(folderId: string, visitor: Visitor): Promise<OpenedFolder> {
  const opened = await openFolder(folderId, visitor, 'read');
  await assertPassword(opened, visitor);
  return opened;
}
