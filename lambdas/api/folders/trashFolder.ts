import { trashFolder } from '../../../lib/services/folders/trash.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentTrashedFolder } from '../../present/folders.ts';

export const handler = authenticated('trashFolder', async ({ params, principal }) =>
  success(presentTrashedFolder(await trashFolder(params.folderId, principal))),
);
