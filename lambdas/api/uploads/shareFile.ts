import { ShareForm } from '../../../lib/contract/uploads/requests.ts';
import { viewOfResult } from '../../../lib/services/files/view.ts';
import { admitForm } from '../../../lib/services/uploads/start/form.ts';
import { readIntent } from '../../../lib/services/uploads/start/intent.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { readUploadForm, retryOf } from '../../middleware/uploadInput.ts';
import { presentFile } from '../../present/files.ts';

export const handler = authenticated('shareFile', async (request) => {
  const { fields, bytes } = readUploadForm(request, ShareForm);
  const intent = await readIntent(request.principal, fields, {
    type: 'file',
    visibility: 'PUBLIC',
    expiryOf: 'file',
  });
  const result = await admitForm(intent, bytes, retryOf(request, fields));
  return success(await presentFile(request.origin, await viewOfResult(result, request.principal)));
});
