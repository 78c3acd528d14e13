import { trashFile } from '../../../lib/services/folders/trash.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentTrashedFile } from '../../present/folders.ts';

export const handler = authenticated('trashFile', async ({ params, principal }) =>
  success(presentTrashedFile(await trashFile(params.fileId, principal))),
);
