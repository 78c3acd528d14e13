import { TrashQuery } from '../../../lib/contract/folders/requests.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listTrash } from '../../../lib/services/folders/trashContents.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { wrappedPage } from '../../middleware/responses.ts';
import { presentTrashedFile, presentTrashedFolder } from '../../present/folders.ts';

export const handler = authenticated('listTrash', async (request) => {
  const query = readQuery(request, TrashQuery);
  const trash = mapPage(await listTrash(request.principal, query), (item) =>
    'folder' in item ? presentTrashedFolder(item) : presentTrashedFile(item),
  );
  return wrappedPage(request, trash, query.limit);
});
