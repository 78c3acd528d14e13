import { MAX_MISSED_PINGS, type Offer, PING_MS, type ToPage, type ToWorker } from './messages.ts';

/** TypeScript cannot have a worker's types beside a page's. */
interface FetchEvent extends Event {
  readonly request: Request;
  respondWith(response: Response): void;
}

const offered = new Map<string, () => Response>();

/** The pings start here because a hidden page's timers are slowed, and its messages are not. */
function relay(port: MessagePort): ReadableStream<Uint8Array> {
  const tell = (message: ToPage): void => port.postMessage(message);
  let missedPings = 0;
  let pinging = 0;
  let onChunk: (() => void) | undefined;
  function hangUp(): void {
    clearInterval(pinging);
    port.close();
  }

  return new ReadableStream({
    start(controller) {
      function hear(message: ToWorker): void {
        missedPings = 0;
        if (typeof message !== 'string') {
          controller.enqueue(message);
          onChunk?.();
        } else if (message !== 'pong') {
          hangUp();
          if (message === 'done') controller.close();
          else controller.error(new Error('The zip is not complete.'));
        }
      }
      port.onmessage = ({ data }: MessageEvent<ToWorker>) => hear(data);
      pinging = self.setInterval(
        () => (++missedPings > MAX_MISSED_PINGS ? hear('failed') : tell('ping')),
        PING_MS,
      );
    },
    pull() {
      tell('pull');
      return new Promise((resolve) => (onChunk = resolve));
    },
    cancel() {
      tell('cancelled');
      hangUp();
    },
  });
}

// A message without a port only keeps the worker alive.
addEventListener('message', ({ data, ports: [port] }: MessageEvent<Offer>) => {
  if (!port) return;
  offered.set(data.url, () => new Response(relay(port), { headers: data.headers }));
  port.postMessage('ready' satisfies ToPage);
});

addEventListener('fetch', (event) => {
  const fetching = event as FetchEvent;
  const answer = offered.get(fetching.request.url);
  offered.delete(fetching.request.url);
  if (answer) fetching.respondWith(answer());
});
