import { SnapshotsQuery } from '../../../lib/contract/history/requests.ts';
import { isoTime, isoTimeOrNull } from '../../../lib/rules/expiry.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listSnapshots } from '../../../lib/services/history/snapshots.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { wrappedPage } from '../../middleware/responses.ts';
import { presentSnapshot } from '../../present/history.ts';

export const handler = authenticated('listSnapshots', async (request) => {
  const query = readQuery(request, SnapshotsQuery);
  const { thinned, ...snapshots } = await listSnapshots(request.params.folderId, request.principal, query);
  return wrappedPage(request, mapPage(snapshots, presentSnapshot), query.limit, {
    thinnedBefore: isoTimeOrNull(thinned?.beforeMs ?? null),
    keptTimes: thinned?.keptTimesMs.filter((atMs) => atMs < thinned.beforeMs).map(isoTime) ?? [],
  });
});
