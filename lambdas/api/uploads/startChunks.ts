import { ChunkedUploadRequest } from '../../../lib/contract/uploads/requests.ts';
import { startChunks } from '../../../lib/services/uploads/start/chunks.ts';
import { readIntent } from '../../../lib/services/uploads/start/intent.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { retryOf } from '../../middleware/uploadInput.ts';

export const handler = authenticated('startChunks', async (request) => {
  const fields = readGuarded(request, ChunkedUploadRequest);
  const intent = await readIntent(request.principal, fields, {
    type: 'file',
    visibility: 'PUBLIC',
    expiryOf: 'file',
  });
  return json(200, await startChunks(intent, retryOf(request, fields)));
});
