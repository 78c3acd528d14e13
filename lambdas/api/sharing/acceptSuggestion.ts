import { AcceptRequest } from '../../../lib/contract/sharing/requests.ts';
import { acceptSuggestion } from '../../../lib/services/sharing/suggestions/decide.ts';
import { authenticated } from '../../middleware/auth.ts';
import { optionalFieldsOf, readGuarded } from '../../middleware/input.ts';
import { success } from '../../middleware/responses.ts';
import { presentUploaded } from '../../present/files.ts';

const OUTDATED =
  'The file had changed since this suggestion was made, and the new version may lack those changes. They are still in its history.';

export const handler = authenticated('acceptSuggestion', async (request) => {
  const fields = readGuarded(request, AcceptRequest, optionalFieldsOf(request));
  const { version, wasOutdated } = await acceptSuggestion(request.params, request.principal, fields);
  return success({ ...presentUploaded(version), ...(wasOutdated && { warning: OUTDATED }) });
});
