import { RevertRequest } from '../../../lib/contract/files/requests.ts';
import { asKind } from '../../../lib/model/uploads.ts';
import { revert } from '../../../lib/services/uploads/start/revert.ts';
import { authenticated } from '../../middleware/auth.ts';
import { optionalFieldsOf, readGuarded } from '../../middleware/input.ts';
import { json } from '../../middleware/responses.ts';
import { idempotencyKeyOf } from '../../middleware/uploadInput.ts';
import { presentUploaded } from '../../present/files.ts';

export const handler = authenticated('revert', async (request) => {
  const fields = readGuarded(request, RevertRequest, optionalFieldsOf(request));
  const result = await revert(request.params, request.principal, fields, idempotencyKeyOf(request));
  return json(200, presentUploaded(asKind('version', result)));
});
