import { ChunksQuery } from '../../../lib/contract/uploads/requests.ts';
import { chunkProgress } from '../../../lib/services/uploads/start/partUrls.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';

export const handler = authenticated('getChunks', async (request) =>
  json(
    200,
    await chunkProgress(
      request.params.uploadId,
      request.principal.username,
      readQuery(request, ChunksQuery).sign,
    ),
  ),
);
