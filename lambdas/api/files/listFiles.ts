import { FilesQuery } from '../../../lib/contract/files/requests.ts';
import { sooner } from '../../../lib/rules/expiry.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listFiles } from '../../../lib/services/files/list.ts';
import { pictureLinks } from '../../../lib/services/files/pictures.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { page } from '../../middleware/responses.ts';
import { presentRow } from '../../present/files.ts';
import { pictureRoutes } from '../../present/pictures.ts';

export const handler = authenticated('listFiles', async (request) => {
  const query = readQuery(request, FilesQuery);
  const files = await listFiles(request.principal.username, query);
  const versions = files.rows.map(({ file, latest }) => ({
    ...latest,
    expiresAtMs: sooner(latest.expiresAtMs, file.expiresAtMs),
  }));
  const pictures = await (query.urls ? pictureLinks(versions) : pictureRoutes(request.origin, versions));
  return page(
    request,
    mapPage(files, (file, index) => presentRow(request.origin, file, pictures[index])),
  );
});
