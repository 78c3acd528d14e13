import { PasteForm } from '../../../lib/contract/uploads/requests.ts';
import { fileEndsAt } from '../../../lib/rules/timeline.ts';
import { viewOfResult } from '../../../lib/services/files/view.ts';
import { admitForm } from '../../../lib/services/uploads/start/form.ts';
import { readIntent } from '../../../lib/services/uploads/start/intent.ts';
import { authenticated } from '../../middleware/auth.ts';
import { text } from '../../middleware/responses.ts';
import { readUploadForm } from '../../middleware/uploadInput.ts';
import { linksOf } from '../../present/files.ts';

export const handler = authenticated('paste', async (request) => {
  const { fields, bytes } = readUploadForm(request, PasteForm);
  const intent = await readIntent(request.principal, fields, {
    type: 'paste',
    visibility: 'PUBLIC',
    expiryOf: 'file',
  });
  const described = await viewOfResult(
    await admitForm(intent, bytes, { idempotencyKey: undefined }),
    request.principal,
  );
  const { url } = linksOf(request.origin, described);
  return text(200, 'text/plain', `${url}\n`, { 'x-expires': String(fileEndsAt(described.file)) });
});
