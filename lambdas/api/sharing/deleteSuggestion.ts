import { deleteSuggestion } from '../../../lib/services/sharing/suggestions/decide.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';
import { presentSuggestion } from '../../present/files.ts';

export const handler = authenticated('deleteSuggestion', async ({ params, principal }) =>
  success(presentSuggestion(await deleteSuggestion(params, principal))),
);
