import { FolderChanges } from '../../../lib/contract/folders/requests.ts';
import { updateFolder } from '../../../lib/services/folders/folders.ts';
import { authenticated } from '../../middleware/auth.ts';
import { assertChanges, readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFolder } from '../../present/folders.ts';

export const handler = authenticated('updateFolder', async (request) => {
  const changes = readGuarded(request, FolderChanges);
  assertChanges(changes, FolderChanges);
  const view = await updateFolder(request.params.folderId, request.principal, changes);
  return success(presentFolder(request.origin, view));
});
