import { CompleteChunksRequest } from '../../../lib/contract/uploads/requests.ts';
import { completeChunks } from '../../../lib/services/uploads/check/completeChunks.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFile } from '../../present/files.ts';
import { statusUrl } from '../../present/uploads.ts';

export const handler = authenticated('completeChunks', async (request) => {
  const { params, principal, origin } = request;
  const { description, isChecked } = await completeChunks(
    params.uploadId,
    principal.username,
    readGuarded(request, CompleteChunksRequest),
  );
  const file = await presentFile(origin, description);
  return isChecked ? success(file) : success({ ...file, statusUrl: statusUrl(origin, params.uploadId) }, 202);
});
