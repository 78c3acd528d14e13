import { TokenRequest } from '../../../lib/contract/accounts/requests.ts';
import { createToken } from '../../../lib/services/accounts/tokens.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readBody } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { presentToken } from '../../present/accounts.ts';

export const handler = authenticated('createToken', async (request) => {
  const { name = 'unnamed' } = readBody(request, TokenRequest);
  const { entry, secret } = await createToken(request.principal.username, name);
  return json(201, { ...presentToken(entry), token: secret });
});
