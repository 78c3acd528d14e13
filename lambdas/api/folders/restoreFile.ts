import { restoreFile } from '../../../lib/services/folders/trash.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentFile } from '../../present/files.ts';

export const handler = authenticated('restoreFile', async ({ params, principal, origin }) =>
  success(await presentFile(origin, await restoreFile(params.fileId, principal))),
);
