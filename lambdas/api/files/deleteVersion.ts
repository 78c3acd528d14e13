import { deleteVersion } from '../../../lib/services/files/remove.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';

export const handler = authenticated('deleteVersion', async ({ params, principal }) => {
  const { isFileGone } = await deleteVersion(params, principal);
  if (isFileGone) await endForbiddenUploads(principal.username, params.fileId);
  return json(200, { message: 'Version deleted successfully' });
});
