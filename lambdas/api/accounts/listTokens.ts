import { loadProfile } from '../../../lib/services/accounts/profile.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';
import { presentToken } from '../../present/accounts.ts';

export const handler = authenticated('listTokens', async ({ principal }) =>
  json(200, (await loadProfile(principal.username)).account.tokens.map(presentToken)),
);
