import { notFound } from '../../../lib/contract/errors.ts';
import { PasswordRequest } from '../../../lib/contract/sharing/requests.ts';
import { assertDownloadsLeft } from '../../../lib/rules/access.ts';
import { previewKind } from '../../../lib/rules/preview.ts';
import { type OpenedFile, openFile } from '../../../lib/services/files/head.ts';
import { assertPassword, enter } from '../../../lib/services/sharing/password.ts';
import { isDownloadTool, wantsPage } from '../../middleware/audience.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readBody } from '../../middleware/input.ts';
import { type HttpResponse, redirectTo } from '../../middleware/responses.ts';
import { visitorOf } from '../../middleware/visitor.ts';
import { sendLatest } from '../../present/download.ts';
import { pictureUrlOf } from '../../present/guest/preview.ts';
import { linkRefusalPage, withRefusalPages } from '../../present/guest/refusalPage.ts';
import { sharePage } from '../../present/guest/sharePage.ts';

/** The picture on the link's card in a chat. Like the page's preview, it is not counted. */
async function sendPicture(opened: OpenedFile): Promise<HttpResponse> {
  const location = await pictureUrlOf(opened);
  if (location === undefined) throw notFound('picture');
  return redirectTo(location);
}

export const handler = withRefusalPages(
  'file',
  authenticated('shareLink', async (request) => {
    const { params, headers, query } = request;
    const visitor = visitorOf(request, readBody(request, PasswordRequest).password);
    if (query.picture === 'true') return sendPicture(await enter(params.fileId, visitor, 'read'));
    let isForPeople = wantsPage(headers);
    try {
      const opened = await openFile(params.fileId, request.principal, 'read');
      const isLimited = opened.file.maxDownloads !== null;
      // Chat programs fetch every link that they see, and not even an unknown one may spend a limited link.
      isForPeople ||= isLimited && !isDownloadTool(headers);
      await assertPassword(opened, visitor);
      if (isForPeople) {
        assertDownloadsLeft(opened);
        return await sharePage(request.origin, opened, visitor.password);
      }
      // Media keep their type so that they can be embedded. Text comes at once, so that plain curl prints it,
      // and so does a limited link's file, whose count a redirect that is not followed would waste.
      return await sendLatest(request, opened, previewKind(opened.latest.mimeType) !== 'text' && !isLimited);
    } catch (error) {
      if (!isForPeople) throw error;
      return linkRefusalPage(error, 'file');
    }
  }),
);
