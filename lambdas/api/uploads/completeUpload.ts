import { CompleteRequest } from '../../../lib/contract/uploads/requests.ts';
import { completeUpload } from '../../../lib/services/uploads/check/complete.ts';
import { authenticated } from '../../middleware/auth.ts';
import { optionalFieldsOf, readGuarded } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { presentSuggestion } from '../../present/files.ts';
import { answerWith, presentStatus } from '../../present/uploads.ts';

export const handler = authenticated('completeUpload', async (request) => {
  const fields = readGuarded(request, CompleteRequest, optionalFieldsOf(request));
  const upload = await completeUpload(request.params.uploadId, request.principal.username, fields);
  const { outcome } = upload;
  if (outcome.status !== 'ready') return json(202, presentStatus(upload));
  return outcome.result.kind === 'suggestion'
    ? json(201, presentSuggestion(outcome.result))
    : answerWith(outcome.result);
});
