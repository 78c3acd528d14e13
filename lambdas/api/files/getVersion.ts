import { sooner } from '../../../lib/rules/expiry.ts';
import { openVersion } from '../../../lib/services/files/history.ts';
import { authenticated } from '../../middleware/auth.ts';
import { sendBytes } from '../../present/download.ts';

export const handler = authenticated('getVersion', async (request) => {
  const { file, version } = await openVersion(request.params, request.principal, 'history');
  return sendBytes(request, { ...version, expiresAtMs: sooner(version.expiresAtMs, file.expiresAtMs) });
});
