import { viewFolder } from '../../../lib/services/folders/view.ts';
import { enterFolder } from '../../../lib/services/sharing/password.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { visitorOf } from '../../middleware/visitor.ts';
import { presentFolder, presentGuestFolder } from '../../present/folders.ts';

export const handler = authenticated('getFolder', async (request) => {
  const { folder, role } = await enterFolder(request.params.folderId, visitorOf(request));
  const { origin } = request;
  return success(
    role === 'GUEST'
      ? presentGuestFolder(origin, folder)
      : presentFolder(origin, await viewFolder(folder, role)),
  );
});
