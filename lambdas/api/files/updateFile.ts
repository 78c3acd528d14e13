import { FileChanges } from '../../../lib/contract/files/requests.ts';
import { updateFile } from '../../../lib/services/files/settings.ts';
import { authenticated } from '../../middleware/auth.ts';
import { assertChanges, readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFile } from '../../present/files.ts';

export const handler = authenticated('updateFile', async (request) => {
  const changes = readGuarded(request, FileChanges);
  assertChanges(changes, FileChanges);
  const view = await updateFile(request.params.fileId, request.principal, changes);
  return success(await presentFile(request.origin, view));
});
