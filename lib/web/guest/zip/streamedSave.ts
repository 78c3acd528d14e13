import { sleep } from '../../../client/transport/retry.ts';
import { MAX_MISSED_PINGS, type Offer, PING_MS, type ToPage, type ToWorker } from './messages.ts';

/** A worker that has not taken the download by now never will. */
const START_MS = 15_000;

declare const trustedTypes: { createPolicy<Rules>(name: string, rules: Rules): Rules } | undefined;

const unchanged = { createScriptURL: (url: string): string => url };
const policy =
  typeof trustedTypes === 'undefined' ? unchanged : trustedTypes.createPolicy('zip-worker', unchanged);

export type Save = (zip: ReadableStream<Uint8Array>) => Promise<void>;

/** Each release's worker has a scope of its own, where no page lies, so it sees nothing but its downloads. */
async function startWorker(url: string): Promise<ServiceWorker> {
  const script = policy.createScriptURL(url);
  const { active, waiting, installing } = await navigator.serviceWorker.register(script, {
    scope: `${url}/`,
  });
  const worker = active ?? waiting ?? installing;
  while (worker?.state !== 'activated') {
    if (!worker || worker.state === 'redundant') throw new Error('The worker did not start.');
    await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
  }
  return worker;
}

/** Without the length, Safari on iOS keeps only the first megabytes. */
function headersFor(name: string, size: number): Offer['headers'] {
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  return {
    'content-type': 'application/zip',
    'content-disposition': `attachment; filename*=UTF-8''${encoded}`,
    'content-length': String(size),
  };
}

/** Resolves once the browser has asked for the first bytes. Aborting `job`, from either end, fails the download. */
async function offer(worker: ServiceWorker, headers: Offer['headers'], job: AbortController): Promise<Save> {
  const { port1: port, port2 } = new MessageChannel();
  const tell = (message: ToWorker): void => port.postMessage(message);
  const url = `${worker.scriptURL}/${crypto.randomUUID()}`;
  let missedPings = 0;
  let wake: (() => void) | undefined;
  const nextPull = (): Promise<void> => new Promise((resolve) => (wake = resolve));

  const reactions: Record<ToPage, () => void> = {
    ready: () =>
      document.body.append(Object.assign(document.createElement('iframe'), { hidden: true, src: url })),
    pull: () => wake?.(),
    cancelled: () => job.abort(),
    ping() {
      missedPings = 0;
      worker.postMessage('pong');
      tell('pong');
    },
  };
  port.onmessage = ({ data }: MessageEvent<ToPage>) => reactions[data]();
  job.signal.addEventListener('abort', () => {
    tell('failed');
    wake?.();
  });
  worker.postMessage({ url, headers } satisfies Offer, [port2]);
  await nextPull();

  return async (zip) => {
    const watching = setInterval(() => {
      if (++missedPings > MAX_MISSED_PINGS) job.abort(new Error('The browser stopped saving it.'));
    }, PING_MS);
    try {
      // Safari cannot iterate over a stream.
      const reader = zip.getReader();
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        job.signal.throwIfAborted();
        tell(next.value);
        await nextPull();
      }
      job.signal.throwIfAborted();
      tell('done');
    } finally {
      clearInterval(watching);
    }
  };
}

/** Starts a download that is written as it comes. Gives nothing in a browser that has no workers or blocks them. */
export function startStreamedSave(
  workerUrl: string,
  { name, size }: { name: string; size: number },
  job: AbortController,
): Promise<Save | undefined> {
  const givenUp = new AbortController();
  const starting = startWorker(workerUrl).then((worker) => {
    for (const { signal } of [job, givenUp]) signal.throwIfAborted();
    return offer(worker, headersFor(name, size), job);
  });
  const waiting = sleep(START_MS, job.signal).then(() => {
    givenUp.abort();
    return undefined;
  });
  return Promise.race([starting.catch(() => undefined), waiting]);
}
