import { ChangesQuery } from '../../../lib/contract/history/requests.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listChanges } from '../../../lib/services/history/changes.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { wrappedPage } from '../../middleware/responses.ts';
import { gzipped } from '../../present/gzip.ts';
import { presentChange } from '../../present/history.ts';

export const handler = authenticated('listChanges', async (request) => {
  const { params, principal, deadlineMs } = request;
  const query = readQuery(request, ChangesQuery);
  const changes = await listChanges(params.folderId, principal, query, deadlineMs);
  return gzipped(
    request,
    wrappedPage(request, mapPage(changes, presentChange), query.limit, { since: changes.since }),
  );
});
