import { emptyTrash } from '../../../lib/services/folders/trashContents.ts';
import { authenticated } from '../../middleware/auth.ts';
import { success } from '../../middleware/responses.ts';

export const handler = authenticated('emptyTrash', async ({ principal, deadlineMs }) =>
  success(await emptyTrash(principal.username, deadlineMs)),
);
