import { SnapshotChanges } from '../../../lib/contract/history/requests.ts';
import { updateSnapshot } from '../../../lib/services/history/snapshots.ts';
import { authenticated } from '../../middleware/auth.ts';
import { assertChanges, readBody } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentNamed } from '../../present/history.ts';

export const handler = authenticated('updateSnapshot', async (request) => {
  const changes = readBody(request, SnapshotChanges);
  assertChanges(changes, SnapshotChanges);
  return success(
    presentNamed(await updateSnapshot(request.params, request.principal, changes), changes.name),
  );
});
