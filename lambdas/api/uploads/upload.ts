import { UploadForm, UploadRequest } from '../../../lib/contract/uploads/requests.ts';
import { admitForm } from '../../../lib/services/uploads/start/form.ts';
import { readIntent, VERSIONED } from '../../../lib/services/uploads/start/intent.ts';
import { assertWithinUploadLimit, startPresigned } from '../../../lib/services/uploads/start/presigned.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json } from '../../middleware/responses.ts';
import { isForm, readDeclaration, readUploadForm, retryOf } from '../../middleware/uploadInput.ts';
import { answerWith, presentTicket } from '../../present/uploads.ts';

export const handler = authenticated('upload', async (request) => {
  const { principal, origin } = request;

  if (isForm(request)) {
    const { fields, bytes } = readUploadForm(request, UploadForm);
    assertWithinUploadLimit(bytes.length);
    const intent = await readIntent(principal, fields, VERSIONED);
    return answerWith(await admitForm(intent, bytes, retryOf(request, fields)));
  }

  const fields = readDeclaration(request, UploadRequest);
  const intent = await readIntent(principal, fields, VERSIONED);
  const started = await startPresigned(intent, { ...retryOf(request, fields), knownOnly: fields.knownOnly });
  return 'ticket' in started ? json(202, presentTicket(origin, started.ticket)) : answerWith(started.result);
});
