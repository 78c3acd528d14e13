import { VersionsQuery } from '../../../lib/contract/files/requests.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listVersions } from '../../../lib/services/files/history.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { page } from '../../middleware/responses.ts';
import { presentVersion } from '../../present/files.ts';

export const handler = authenticated('listVersions', async (request) => {
  const versions = await listVersions(
    request.params.fileId,
    request.principal,
    readQuery(request, VersionsQuery),
  );
  return page(
    request,
    mapPage(versions, (version) => presentVersion(version, versions.file.expiresAtMs)),
  );
});
