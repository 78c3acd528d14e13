import { RestoreRequest } from '../../../lib/contract/folders/requests.ts';
import { restoreFile } from '../../../lib/services/folders/trash.ts';
import { authenticated } from '../../middleware/auth.ts';
import { optionalFieldsOf, readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFile } from '../../present/files.ts';

export const handler = authenticated('restoreFile', async (request) => {
  const { path } = readGuarded(request, RestoreRequest, optionalFieldsOf(request));
  const { params, principal, origin } = request;
  return success(await presentFile(origin, await restoreFile(params.fileId, principal, path)));
});
