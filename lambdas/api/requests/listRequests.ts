import { PageQuery } from '../../../lib/contract/paging.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listRequests } from '../../../lib/services/requests/requests.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { wrappedPage } from '../../middleware/responses.ts';
import { presentRequest } from '../../present/requests.ts';

export const handler = authenticated('listRequests', async (request) => {
  const paging = readQuery(request, PageQuery);
  const requests = await listRequests(request.principal.username, paging);
  return wrappedPage(
    request,
    mapPage(requests, (view) => presentRequest(request.origin, view)),
    paging.limit,
  );
});
