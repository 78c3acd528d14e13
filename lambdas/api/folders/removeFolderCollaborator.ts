import { removeFolderCollaborator } from '../../../lib/services/folders/collaborators.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('removeFolderCollaborator', async ({ params, principal }) => {
  const removed = await removeFolderCollaborator(params.folderId, principal, params.username);
  await endForbiddenUploads(removed.username);
  return success(removed);
});
