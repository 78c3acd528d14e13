import { ExpiryRequest } from '../../../lib/contract/files/requests.ts';
import { setFileExpiry } from '../../../lib/services/files/expiry.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentFile } from '../../present/files.ts';

export const handler = authenticated('setFileExpiry', async (request) => {
  const { expiresAt } = readGuarded(request, ExpiryRequest);
  return success(
    await presentFile(
      request.origin,
      await setFileExpiry(request.params.fileId, request.principal, expiresAt),
    ),
  );
});
