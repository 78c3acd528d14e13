import { openFolder } from '../../../lib/services/files/head.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('listFolderCollaborators', async ({ params, principal }) =>
  success((await openFolder(params.folderId, principal, 'manage')).folder.collaborators),
);
