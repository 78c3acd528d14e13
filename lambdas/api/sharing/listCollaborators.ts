import { openFile } from '../../../lib/services/files/head.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('listCollaborators', async ({ params, principal }) =>
  success((await openFile(params.fileId, principal, 'manage')).file.collaborators),
);
