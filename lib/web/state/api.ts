import { assembleClient, type StrataClient } from '../../client/client.ts';
import { createClient } from '../../client/index.ts';
import { browserPlatform } from '../../client/transport/browserPlatform.ts';
import type { HttpRequest, HttpResponse } from '../../client/transport/platform.ts';
import { sleep } from '../../client/transport/retry.ts';
import { pathOf } from '../../contract/routes.ts';
import { createStore } from './store.ts';

/** It holds no token: the session is a cookie that scripts cannot read. */
export const api = createClient({ url: location.origin, retries: 3 });

let last: Promise<unknown> = Promise.resolve();

/** For a request that each row of a list makes for itself. */
export function oneAtATime<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = last.then(work);
  last = result.catch(() => undefined);
  return result;
}

const ANSWER_WITHIN_MS = 8000;
const ASK_EVERY_MS = 2000;

/** The server is asked, since `navigator.onLine` is true on any Wi-Fi, and may be false beside a local server. */
export const offline = createStore(false);

let watching: Promise<void> | undefined;

const serverAnswers = (): Promise<boolean> =>
  fetch(pathOf('health', {}), { cache: 'no-store', signal: AbortSignal.timeout(ANSWER_WITHIN_MS) }).then(
    () => true,
    () => false,
  );

async function watch(): Promise<void> {
  while (!(await serverAnswers())) {
    if (!offline.get()) offline.set(true);
    await sleep(ASK_EVERY_MS);
  }
  watching = undefined;
  if (offline.get()) offline.set(false);
}

/** Resolves once the server answers, or the signal aborts. */
export function untilOnline(signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    signal?.addEventListener('abort', () => resolve());
    void (watching ??= watch()).then(resolve);
  });
}

async function sendAcrossOutages(request: HttpRequest): Promise<HttpResponse> {
  try {
    return await browserPlatform.send(request);
  } catch (error) {
    if (!request.signal?.aborted) await untilOnline(request.signal);
    throw error;
  }
}

/**
 * A client whose next try waits for the network. So an upload outlasts an outage as the same upload,
 * where starting again would store a file twice if only its answer was lost.
 */
export const createUploader = (token?: string): StrataClient =>
  assembleClient(
    { url: location.origin, token, retries: 3 },
    { ...browserPlatform, send: sendAcrossOutages },
  );
