import { listAwaiting } from '../../../lib/services/sharing/suggestions/read.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentFiles } from '../../present/files.ts';

export const handler = authenticated('listAwaiting', async ({ principal, origin }) =>
  success(await presentFiles(origin, await listAwaiting(principal))),
);
