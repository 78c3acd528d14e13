import { ExpiryRequest } from '../../../lib/contract/files/requests.ts';
import { setVersionExpiry } from '../../../lib/services/files/expiry.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { presentVersion } from '../../present/files.ts';

export const handler = authenticated('setVersionExpiry', async (request) => {
  const { fileId } = request.params;
  const { file, version } = await setVersionExpiry(
    { fileId },
    request.principal,
    readGuarded(request, ExpiryRequest).expiresAt,
  );
  const { versionId, versionNumber, expiresAt, endsAt } = presentVersion(version, file.expiresAtMs);
  return json(200, { fileId, latestVersion: { versionId, versionNumber, expiresAt, endsAt } });
});
