import { EntriesQuery } from '../../../lib/contract/folders/requests.ts';
import { linkTo } from '../../../lib/services/files/download.ts';
import { pictureLinks } from '../../../lib/services/files/pictures.ts';
import { bytesOfEntry, listEntries } from '../../../lib/services/folders/entries.ts';
import { listEntriesAt } from '../../../lib/services/folders/pastEntries.ts';
import { enterFolder } from '../../../lib/services/sharing/password.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { wrappedPage } from '../../middleware/responses.ts';
import { visitorOf } from '../../middleware/visitor.ts';
import { presentEntry } from '../../present/folders.ts';
import { gzipped } from '../../present/gzip.ts';
import { pictureRoutes } from '../../present/pictures.ts';

export const handler = authenticated('listEntries', async (request) => {
  const query = readQuery(request, EntriesQuery);
  const opened = await enterFolder(request.params.folderId, visitorOf(request));
  const { files, directories, unrecoverable, gaps, nextCursor } = await (query.at === undefined
    ? listEntries(opened, query)
    : listEntriesAt(opened, query, query.at, request.deadlineMs));
  const pictures = await (query.urls
    ? pictureLinks(files.map((file) => bytesOfEntry(opened, file)))
    : pictureRoutes(
        request.origin,
        files.map(({ version }) => version),
      ));
  const data = await Promise.all(
    files.map(async (file, index) => ({
      ...presentEntry(file, opened.role, pictures[index]),
      ...(query.urls && { url: (await linkTo(bytesOfEntry(opened, file), false)).url }),
    })),
  );
  const extra = { ...(query.delimiter && { directories }), ...(gaps && { unrecoverable, ...gaps }) };
  // Every push reads the whole list, and bytes sent out are billed.
  return gzipped(request, wrappedPage(request, { rows: data, nextCursor }, query.limit, extra));
});
