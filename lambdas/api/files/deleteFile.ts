import { DeleteQuery } from '../../../lib/contract/files/requests.ts';
import { deleteFile } from '../../../lib/services/files/remove.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { json, noContent } from '../../middleware/responses.ts';

export const handler = authenticated('deleteFile', async (request) => {
  const { params, principal, headers } = request;
  await deleteFile(params.fileId, principal, readQuery(request, DeleteQuery));
  await endForbiddenUploads(principal.username, params.fileId);
  const prefersNoBody = /\breturn\s*=\s*"?minimal\b/i.test(headers.prefer ?? '');
  return prefersNoBody ? noContent() : json(200, { message: 'File and all versions deleted successfully' });
});
