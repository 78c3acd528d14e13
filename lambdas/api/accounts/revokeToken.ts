import { revokeToken } from '../../../lib/services/accounts/tokens.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';

export const handler = authenticated('revokeToken', async ({ params, principal }) => {
  await revokeToken(principal.username, params.tokenId);
  return json(200, { message: 'Token revoked' });
});
