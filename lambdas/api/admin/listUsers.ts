import { PageQuery } from '../../../lib/contract/paging.ts';
import { mapPage } from '../../../lib/rules/paging.ts';
import { listUsers } from '../../../lib/services/admin/users.ts';
import { authenticated } from '../../middleware/auth.ts';
import { readQuery } from '../../middleware/input.ts';
import { page } from '../../middleware/responses.ts';
import { presentUser } from '../../present/accounts.ts';

export const handler = authenticated('listUsers', async (request) =>
  page(request, mapPage(await listUsers(readQuery(request, PageQuery)), presentUser)),
);
