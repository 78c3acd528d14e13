import { ACCOUNTS } from './accounts.ts';
import { CLEAN_UP, RETENTION } from './cleanUp.ts';
import { FILES } from './files.ts';
import { FOLDERS } from './folders.ts';
import { HISTORY } from './history.ts';
import { REQUESTS } from './requests.ts';
import { UPLOADS } from './uploads.ts';

/** Retention is last, as it leaves the stack with other settings. */
export const USE_CASES = Object.entries({
  ...UPLOADS,
  ...FILES,
  ...FOLDERS,
  ...HISTORY,
  ...REQUESTS,
  ...ACCOUNTS,
  ...CLEAN_UP,
  ...RETENTION,
});
