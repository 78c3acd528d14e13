import { SuggestionForm, SuggestionRequest } from '../../../lib/contract/sharing/requests.ts';
import { asKind } from '../../../lib/model/uploads.ts';
import { enterToSuggest } from '../../../lib/services/sharing/suggestions/read.ts';
import { admitForm } from '../../../lib/services/uploads/start/form.ts';
import { readSuggestionIntent, type UploadFields } from '../../../lib/services/uploads/start/intent.ts';
import { assertWithinUploadLimit, startPresigned } from '../../../lib/services/uploads/start/presigned.ts';
import { authenticated } from '../../middleware/auth.ts';
import { json, success } from '../../middleware/responses.ts';
import { isForm, readDeclaration, readUploadForm, retryOf } from '../../middleware/uploadInput.ts';
import { visitorOf } from '../../middleware/visitor.ts';
import { presentSuggestion } from '../../present/files.ts';
import { presentTicket } from '../../present/uploads.ts';

export const handler = authenticated('suggest', async (request) => {
  const { principal, params, origin } = request;
  const visitor = visitorOf(request);
  const { opened, work } = await enterToSuggest(params.fileId, visitor);
  // Some clients repeat the password that unlocks the file among the fields, where it asks for nothing.
  const unlocking = opened.passwordHash === null ? undefined : visitor.password;
  const asked = (fields: UploadFields): UploadFields =>
    fields.password === unlocking ? { ...fields, password: undefined } : fields;

  if (isForm(request)) {
    const form = readUploadForm(request, SuggestionForm);
    assertWithinUploadLimit(form.bytes.length);
    const fields = asked(form.fields);
    const intent = await readSuggestionIntent(principal, opened, fields);
    return success(
      presentSuggestion(
        asKind('suggestion', await admitForm(intent, form.bytes, retryOf(request, fields), work)),
      ),
    );
  }

  const fields = asked(readDeclaration(request, SuggestionRequest));
  const intent = await readSuggestionIntent(principal, opened, fields);
  const started = await startPresigned(intent, retryOf(request, fields), work);
  if ('result' in started) return success(presentSuggestion(asKind('suggestion', started.result)));
  // Both bare, as an upload's ticket is, and wrapped, as this family's answers are.
  const ticket = presentTicket(origin, started.ticket);
  return json(202, { success: true as const, data: ticket, ...ticket });
});
