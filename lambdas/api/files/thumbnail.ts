import { ThumbnailQuery } from '../../../lib/contract/files/requests.ts';
import { readPicture } from '../../../lib/services/files/pictures.ts';
import { openPictured } from '../../../lib/services/sharing/pictures.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { visitorOf } from '../../middleware/visitor.ts';
import { sendPicture } from '../../present/pictures.ts';

export const handler = authenticated('thumbnail', async (request) => {
  const { size = 'thumbnail', versionId } = readQuery(request, ThumbnailQuery);
  const version = await openPictured(request.params.fileId, versionId, visitorOf(request));
  return sendPicture(request, await readPicture(version, size));
});
