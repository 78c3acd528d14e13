import { openSuggestion } from '../../../lib/services/sharing/suggestions/read.ts';
import { authenticated } from '../../middleware/auth.ts';
import { sendBytes } from '../../present/download.ts';

export const handler = authenticated('getSuggestion', async (request) =>
  sendBytes(request, await openSuggestion(request.params, request.principal)),
);
