import { accounts } from './accounts/routes.ts';
import { admin } from './admin/routes.ts';
import { files } from './files/routes.ts';
import { folders } from './folders/routes.ts';
import { history } from './history/routes.ts';
import { requests } from './requests/routes.ts';
import { sharing } from './sharing/routes.ts';
import { site } from './site/routes.ts';
import { uploads } from './uploads/routes.ts';

// An area keeps its requests apart from its responses, since a function loads only the first.

export const AREAS = { site, files, uploads, sharing, folders, history, requests, accounts, admin };

export const DECLARED = {
  ...site,
  ...files,
  ...uploads,
  ...sharing,
  ...folders,
  ...history,
  ...requests,
  ...accounts,
  ...admin,
};
