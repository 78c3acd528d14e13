import { loadProfile } from '../../../lib/services/accounts/profile.ts';
import { settings } from '../../../lib/services/config.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';
import { presentUser } from '../../present/accounts.ts';

export const handler = authenticated('me', async ({ principal }) => {
  const { maxUploadSize, maxChunkedUploadSize, domains, trashDays } = settings();
  return json(200, {
    ...presentUser(await loadProfile(principal.username)),
    server: { maxUploadSize, maxChunkedUploadSize, domains, trashDays },
  });
});
