import { takeDownFile } from '../../../lib/services/admin/takedown.ts';
import { logger } from '../../../lib/services/log.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';

export const handler = authenticated('takeDownFile', async ({ params: { fileId }, principal }) => {
  const { owner } = await takeDownFile(fileId, principal.username);
  // The id opens nothing any more, so it can be logged.
  logger.info('Taken down', { fileId, owner, admin: principal.username });
  await endForbiddenUploads(owner, fileId);
  return json(200, { message: 'File and all versions deleted successfully' });
});
