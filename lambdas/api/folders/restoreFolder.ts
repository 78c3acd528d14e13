import { restoreFolder } from '../../../lib/services/folders/trash.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentFolder } from '../../present/folders.ts';

export const handler = authenticated('restoreFolder', async ({ params, principal, origin }) =>
  success(presentFolder(origin, await restoreFolder(params.folderId, principal))),
);
