import { UserChanges } from '../../../lib/contract/admin/requests.ts';
import { updateUser } from '../../../lib/services/admin/users.ts';
import { endForbiddenUploads } from '../../../lib/services/uploads/end/revoke.ts';
import { authenticated } from '../../middleware/auth.ts';
import { assertChanges, readBody } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { presentUser } from '../../present/accounts.ts';

export const handler = authenticated('updateUser', async (request) => {
  const changes = readBody(request, UserChanges);
  assertChanges(changes, UserChanges);
  const { token, ...user } = await updateUser(request.principal.username, request.params.username, changes);
  if (changes.disabled || changes.anyType === false) await endForbiddenUploads(user.account.username);
  return json(200, { ...presentUser(user), token });
});
