import { signChunk } from '../../../lib/services/uploads/start/partUrls.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';

export const handler = authenticated('signChunk', async ({ params, principal }) =>
  json(200, await signChunk(params.uploadId, principal.username, params.partNumber)),
);
