import { cancelUpload } from '../../../lib/services/uploads/end/cancel.ts';
import { authenticated } from '../../middleware/auth.ts';
import { noContent } from '../../middleware/responses.ts';

export const handler = authenticated('cancelChunks', async ({ params, principal }) => {
  await cancelUpload(params.uploadId, principal.username);
  return noContent();
});
