import { FolderChanges } from '../../../lib/contract/folders/requests.ts';
import { previewKeep } from '../../../lib/services/cleanup/previewKeep.ts';
import { updateFolder } from '../../../lib/services/folders/folders.ts';
import { authenticated } from '../../middleware/auth.ts';
import { asksForDryRun, assertChanges, readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFolder } from '../../present/folders.ts';

export const handler = authenticated('updateFolder', async (request) => {
  const { params, principal, origin, deadlineMs } = request;
  const changes = readGuarded(request, FolderChanges);
  assertChanges(changes, FolderChanges);
  if (asksForDryRun(request))
    return success(await previewKeep(params.folderId, principal, changes, deadlineMs));
  return success(presentFolder(origin, await updateFolder(params.folderId, principal, changes)));
});
