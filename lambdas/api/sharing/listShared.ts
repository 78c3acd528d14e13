import { PageQuery } from '../../../lib/contract/paging.ts';
import { listShared } from '../../../lib/services/sharing/sharedWithMe.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { wrappedPage } from '../../middleware/responses.ts';
import { presentFiles } from '../../present/files.ts';

export const handler = authenticated('listShared', async (request) => {
  const { rows, limit, nextCursor } = await listShared(request.principal, readQuery(request, PageQuery));
  return wrappedPage(request, { rows: await presentFiles(request.origin, rows), nextCursor }, limit);
});
