import { notFound } from '../../contract/errors.ts';
import type { FolderCollaborator } from '../../contract/folders/responses.ts';
import { LIMITS } from '../../contract/limits.ts';
import type { User } from '../../model/principals.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { openFolder } from '../files/head.ts';
import { isSameUser, withCollaborator } from '../sharing/collaborators.ts';
import { saveFolder } from './head.ts';

export function setFolderCollaborator(
  folderId: string,
  principal: User,
  wanted: FolderCollaborator,
): Promise<FolderCollaborator> {
  return transact(async (work) => {
    const [{ folder }, account] = await Promise.all([
      openFolder(folderId, principal, 'manage'),
      get(keys.account(wanted.username)),
    ]);
    const { collaborator, collaborators } = withCollaborator(
      folder,
      wanted,
      account,
      LIMITS.collaboratorsPerFolder,
    );
    work.add(saveFolder(folder, { ...folder, collaborators }));
    return collaborator;
  });
}

/** A collaborator may also leave. */
export function removeFolderCollaborator(
  folderId: string,
  principal: User,
  username: string,
): Promise<FolderCollaborator> {
  return transact(async (work) => {
    const { folder } = await openFolder(
      folderId,
      principal,
      isSameUser(principal.username, username) ? 'history' : 'manage',
    );
    const leaving = folder.collaborators.find((collaborator) => isSameUser(collaborator.username, username));
    if (!leaving) throw notFound('collaborator');
    const collaborators = folder.collaborators.filter((collaborator) => collaborator !== leaving);
    work.add(saveFolder(folder, { ...folder, collaborators }));
    return leaving;
  });
}
