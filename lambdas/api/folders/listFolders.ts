import { PageQuery } from '../../../lib/contract/paging.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listFolders } from '../../../lib/services/folders/folders.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { wrappedPage } from '../../middleware/responses.ts';
import { presentFolder } from '../../present/folders.ts';

export const handler = authenticated('listFolders', async (request) => {
  const query = readQuery(request, PageQuery);
  const folders = await listFolders(request.principal.username, query);
  return wrappedPage(
    request,
    mapPage(folders, (view) => presentFolder(request.origin, view)),
    query.limit,
  );
});
