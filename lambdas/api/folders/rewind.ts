import { RewindRequest } from '../../../lib/contract/folders/requests.ts';
import { rewind } from '../../../lib/services/folders/rewind.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readWithDryRun } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('rewind', async (request) => {
  const { params, principal, deadlineMs } = request;
  return success(
    await rewind(params.folderId, principal, readWithDryRun(request, RewindRequest), deadlineMs),
  );
});
