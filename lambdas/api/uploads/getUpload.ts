import { visibleUpload } from '../../../lib/services/uploads/lookUp.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';
import { presentStatus } from '../../present/uploads.ts';

export const handler = authenticated('getUpload', async ({ params, principal }) =>
  json(200, presentStatus(await visibleUpload(params.uploadId, principal.username))),
);
