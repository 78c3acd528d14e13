import { senderName } from '../../../lib/contract/requests/token.ts';
import { closeRequest } from '../../../lib/services/requests/requests.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentRequest } from '../../present/requests.ts';

export const handler = authenticated('closeRequest', async ({ params, principal, origin }) => {
  const closed = await closeRequest(params.requestId, principal.username);
  await endForbiddenUploads(senderName(params.requestId));
  return success(presentRequest(origin, closed));
});
