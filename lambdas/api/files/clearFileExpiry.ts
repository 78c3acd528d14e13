import { setFileExpiry } from '../../../lib/services/files/expiry.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentFile } from '../../present/files.ts';

export const handler = authenticated('clearFileExpiry', async ({ params, principal, origin }) =>
  success(await presentFile(origin, await setFileExpiry(params.fileId, principal, null))),
);
