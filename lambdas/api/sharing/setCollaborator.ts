import { CollaboratorRequest } from '../../../lib/contract/sharing/requests.ts';
import { setCollaborator } from '../../../lib/services/sharing/collaborators.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('setCollaborator', async (request) => {
  const { params, principal } = request;
  const collaborator = await setCollaborator(
    params.fileId,
    principal,
    readGuarded(request, CollaboratorRequest),
  );
  if (collaborator.role !== 'EDITOR') await endForbiddenUploads(principal.username, params.fileId);
  return success(collaborator);
});
