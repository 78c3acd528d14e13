import { removeCollaborator } from '../../../lib/services/sharing/collaborators.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('removeCollaborator', async ({ params, principal }) => {
  const removed = await removeCollaborator(params.fileId, principal, params.username);
  await endForbiddenUploads(principal.username, params.fileId);
  return success(removed);
});
