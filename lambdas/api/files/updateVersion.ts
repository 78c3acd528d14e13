import { ExpiryRequest } from '../../../lib/contract/files/requests.ts';
import { setVersionExpiry } from '../../../lib/services/files/expiry.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { presentVersion } from '../../present/files.ts';

export const handler = authenticated('updateVersion', async (request) => {
  const { expiresAt } = readGuarded(request, ExpiryRequest);
  const { file, version } = await setVersionExpiry(request.params, request.principal, expiresAt);
  return json(200, presentVersion(version, file.expiresAtMs));
});
