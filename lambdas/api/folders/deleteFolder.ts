import { DeleteQuery } from '../../../lib/contract/files/requests.ts';
import { deleteFolder } from '../../../lib/services/folders/folders.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFolder } from '../../present/folders.ts';

export const handler = authenticated('deleteFolder', async (request) => {
  const { params, principal, origin } = request;
  const deleted = await deleteFolder(params.folderId, principal, readQuery(request, DeleteQuery));
  await endForbiddenUploads(principal.username, params.folderId);
  return success(presentFolder(origin, deleted));
});
