import { OpenUploadsQuery } from '../../../lib/contract/uploads/requests.ts';
import { listOpenUploads } from '../../../lib/services/uploads/list.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { presentOpenUpload } from '../../present/uploads.ts';

export const handler = authenticated('listUploads', async (request) => {
  const { fileId } = readQuery(request, OpenUploadsQuery);
  return json(200, (await listOpenUploads(request.principal, fileId)).map(presentOpenUpload));
});
