import type { Me } from '../../contract/accounts/responses.ts';
import { MINUTE_MS } from '../../contract/limits.ts';
import type { Connection } from '../transport/connection.ts';

/** A client may outlive a deploy that changes the server's limits. */
const CACHED_MS = 5 * MINUTE_MS;

/** Gives an earlier answer of `me` if it `isUsable`, and otherwise asks again. */
export type AccountCache = (signal: AbortSignal | undefined, isUsable: (me: Me) => boolean) => Promise<Me>;

export function cacheAccount(connection: Connection): AccountCache {
  let last: { answer: Promise<Me>; askedAtMs: number } | undefined;
  return async (signal, isUsable) => {
    if (last && Date.now() - last.askedAtMs < CACHED_MS) {
      // Its failure, or its cancelling, belongs to the upload that asked.
      const me = await last.answer.catch(() => undefined);
      if (me && isUsable(me)) return me;
    }
    last = { answer: connection.forTransfer(signal).body('me'), askedAtMs: Date.now() };
    return last.answer;
  };
}
