import { NewFolderRequest } from '../../../lib/contract/folders/requests.ts';
import { createFolder } from '../../../lib/services/folders/folders.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFolder } from '../../present/folders.ts';

export const handler = authenticated('createFolder', async (request) => {
  const made = await createFolder(request.principal.username, readGuarded(request, NewFolderRequest));
  return success(presentFolder(request.origin, made), 201);
});
