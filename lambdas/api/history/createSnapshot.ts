import { NewSnapshotRequest } from '../../../lib/contract/history/requests.ts';
import { createSnapshot } from '../../../lib/services/history/snapshots.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readBody } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentNamed } from '../../present/history.ts';

export const handler = authenticated('createSnapshot', async (request) => {
  const asked = readBody(request, NewSnapshotRequest);
  const { snapshot, isNew } = await createSnapshot(request.params.folderId, request.principal, asked);
  const shown = presentNamed(snapshot, asked.name);
  return isNew ? success(shown, 201) : success(shown);
});
