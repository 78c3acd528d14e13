import { FolderCollaboratorRequest } from '../../../lib/contract/folders/requests.ts';
import { setFolderCollaborator } from '../../../lib/services/folders/collaborators.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('setFolderCollaborator', async (request) => {
  const { params, principal } = request;
  const collaborator = await setFolderCollaborator(
    params.folderId,
    principal,
    readGuarded(request, FolderCollaboratorRequest),
  );
  if (collaborator.role !== 'EDITOR') await endForbiddenUploads(collaborator.username);
  return success(collaborator);
});
