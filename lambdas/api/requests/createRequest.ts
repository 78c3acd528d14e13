import { NewFileRequest } from '../../../lib/contract/requests/requests.ts';
import { createRequest } from '../../../lib/services/requests/requests.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentRequest } from '../../present/requests.ts';

export const handler = authenticated('createRequest', async (request) => {
  const made = await createRequest(request.principal, readGuarded(request, NewFileRequest));
  return success(presentRequest(request.origin, made), 201);
});
