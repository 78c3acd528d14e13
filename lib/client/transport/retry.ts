const MAX_DELAY_MS = 10_000;

export interface RetryPolicy {
  readonly retries: number;
  /** The longest wait before the first retry. It doubles each time. */
  readonly retryDelayMs: number;
}

export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise<void>((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, signal?.aborted ? 0 : ms);
    signal?.addEventListener('abort', wake);
  }).then(() => signal?.throwIfAborted());
}

/** The jitter keeps parallel parts from coming back all at once. */
export function backOff(policy: RetryPolicy, failures: number, signal?: AbortSignal): Promise<void> {
  const ceilingMs = Math.min(policy.retryDelayMs * 2 ** (failures - 1), MAX_DELAY_MS);
  return sleep(ceilingMs * (0.5 + Math.random() / 2), signal);
}

export async function withRetries<Result>(
  policy: RetryPolicy,
  signal: AbortSignal | undefined,
  mayRetry: (error: unknown) => boolean,
  attempt: (failures: number) => Promise<Result>,
): Promise<Result> {
  for (let failures = 0; ; failures++) {
    signal?.throwIfAborted();
    try {
      return await attempt(failures);
    } catch (error) {
      signal?.throwIfAborted();
      if (failures >= policy.retries || !mayRetry(error)) throw error;
    }
    await backOff(policy, failures + 1, signal);
  }
}
