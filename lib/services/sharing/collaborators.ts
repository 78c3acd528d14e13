import { ApiError, notFound } from '../../contract/errors.ts';
import { LIMITS } from '../../contract/limits.ts';
import type { Collaborator } from '../../contract/sharing/responses.ts';
import type { Account } from '../../model/accounts.ts';
import type { User } from '../../model/principals.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { erase, overwrite } from '../../store/write.ts';
import { openFile } from '../files/head.ts';
import { saveFile } from '../files/save.ts';

export const isSameUser = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** A file's or a folder's collaborators once someone has been added, or given another role. */
export function withCollaborator<Member extends Collaborator>(
  { owner, collaborators }: { readonly owner: string; readonly collaborators: readonly Member[] },
  wanted: Member,
  account: Account | undefined,
  limit: number,
): { collaborator: Member; collaborators: Member[] } {
  if (!account)
    throw new ApiError('NOT_FOUND', `There is no user named ${wanted.username}. Check the spelling.`);
  const { username } = account;
  if (username === owner)
    throw new ApiError('INVALID_FIELD', 'username is the owner, who has every right already.');
  const others = collaborators.filter((other) => other.username !== username);
  if (others.length >= limit)
    throw new ApiError(
      'LIMIT_REACHED',
      `It has ${limit} collaborators, which is the limit. Remove one first.`,
    );
  const collaborator = { ...wanted, username };
  return { collaborator, collaborators: [...others, collaborator] };
}

export function setCollaborator(
  fileId: string,
  principal: User,
  wanted: Collaborator,
): Promise<Collaborator> {
  return transact(async (work) => {
    const [{ file }, account] = await Promise.all([
      openFile(fileId, principal, 'manage'),
      get(keys.account(wanted.username)),
    ]);
    const { collaborator, collaborators } = withCollaborator(
      file,
      wanted,
      account,
      LIMITS.collaboratorsPerFile,
    );
    const { username } = collaborator;
    work.add(
      saveFile(file, { ...file, collaborators }),
      overwrite({ kind: 'share', username, fileId, createdAtMs: file.createdAtMs }),
    );
    return collaborator;
  });
}

/** A collaborator may also leave. */
export function removeCollaborator(fileId: string, principal: User, username: string): Promise<Collaborator> {
  return transact(async (work) => {
    const { file } = await openFile(
      fileId,
      principal,
      isSameUser(principal.username, username) ? 'history' : 'manage',
    );
    const leaving = file.collaborators.find((collaborator) => isSameUser(collaborator.username, username));
    if (!leaving) throw notFound('collaborator');
    const collaborators = file.collaborators.filter((collaborator) => collaborator !== leaving);
    work.add(saveFile(file, { ...file, collaborators }), erase(keys.share(leaving.username, file)));
    return leaving;
  });
}
