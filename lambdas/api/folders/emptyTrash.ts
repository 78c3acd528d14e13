import { EmptyTrashQuery } from '../../../lib/contract/folders/requests.ts';
import { emptyTrash } from '../../../lib/services/folders/trashContents.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('emptyTrash', async (request) => {
  const { folderId } = readQuery(request, EmptyTrashQuery);
  return success(await emptyTrash(request.principal, folderId, request.deadlineMs));
});
