import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../contract/errors.ts';

/** Leaves an API function time to answer before the gateway's 30 seconds are up. */
const RETRY_BUDGET_MS = 20_000;
const LONGEST_PAUSE_MS = 3000;

const THROTTLED = /Throttl|ProvisionedThroughputExceeded|RequestLimitExceeded|SlowDown|InProgress|Timeout/;
const CONNECTION_LOST = /^(ECONNRESET|ECONNREFUSED|EPIPE|ETIMEDOUT|EAI_AGAIN|ERR_STREAM_PREMATURE_CLOSE)$/;

/** A write that did not happen, because of another writer or throttling. Reading again and retrying is safe. */
export class Conflict extends Error {
  override readonly name = 'Conflict';
}

function busy(cause: unknown): ApiError {
  return new ApiError('BUSY', 'The storage is busy or out of reach. Try again in a moment.', {
    cause,
    headers: { 'retry-after': '1' },
  });
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

/** The SDK has already retried by now. Whether a write that failed like this took effect is unknown. */
export function rethrow(error: unknown): never {
  const { name, code = '' } = error as NodeJS.ErrnoException;
  const isPassing = (httpStatusOf(error) ?? 0) >= 500 || THROTTLED.test(name) || CONNECTION_LOST.test(code);
  throw isPassing ? busy(error) : error;
}

/**
 * Runs `attempt`, which must do its own reading, until it meets no conflict. The SDK retries none of these.
 * Writers get through once they are spread over the time that all their attempts take, so the pause is
 * a growing multiple of this one's.
 */
export async function retryOnConflict<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const giveUpAt = performance.now() + RETRY_BUDGET_MS;
  for (let multiple = 2; ; multiple *= 2) {
    const startedAt = performance.now();
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      const now = performance.now();
      if (now > giveUpAt) throw busy(error);
      await sleep(Math.random() * Math.min(multiple * (now - startedAt), LONGEST_PAUSE_MS, giveUpAt - now));
    }
  }
}
