import { createClient } from '../../client/index.ts';

/** It holds no token: the session is a cookie that scripts cannot read. */
export const api = createClient({ url: location.origin, retries: 3 });

/** For `pMap`. A new AWS account runs ten functions at once, and uploads and thumbnails need their share. */
export const FEW_AT_ONCE = { concurrency: 3 };

let last: Promise<unknown> = Promise.resolve();

/** For a request that each row of a list makes for itself. */
export function oneAtATime<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = last.then(work);
  last = result.catch(() => undefined);
  return result;
}
