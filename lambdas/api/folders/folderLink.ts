import { EntriesQuery } from '../../../lib/contract/folders/requests.ts';
import { PasswordRequest } from '../../../lib/contract/sharing/requests.ts';
import { readDirectory } from '../../../lib/services/folders/directory.ts';
import { enterFolder } from '../../../lib/services/sharing/password.ts';
import { wantsPage } from '../../middleware/audience.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readBody, readQuery } from '../../middleware/input.ts';
import { visitorOf } from '../../middleware/visitor.ts';
import { folderPage } from '../../present/guest/folderPage.ts';
import { folderText } from '../../present/guest/folderText.ts';
import { linkRefusalPage, withRefusalPages } from '../../present/guest/refusalPage.ts';
import { gzipped } from '../../present/gzip.ts';

export const handler = withRefusalPages(
  'folder',
  authenticated('folderLink', async (request) => {
    const { params, origin } = request;
    const visitor = visitorOf(request, readBody(request, PasswordRequest).password);
    if (!wantsPage(request.headers))
      return folderText(origin, (await enterFolder(params.folderId, visitor)).folder);
    try {
      const query = readQuery(request, EntriesQuery);
      const opened = await enterFolder(params.folderId, visitor);
      const directory = await readDirectory(opened, query);
      // On AWS each thumbnail's URL holds the same long session token.
      return gzipped(request, folderPage(origin, opened, directory, visitor.password));
    } catch (error) {
      return linkRefusalPage(error, 'folder');
    }
  }),
);
