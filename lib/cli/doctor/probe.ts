import { createClient, type StrataClient } from '../../client/node.ts';
import { connect, type Connection } from '../../client/transport/connection.ts';
import { collect } from '../../client/transport/content.ts';
import { nodePlatform } from '../../client/transport/nodePlatform.ts';
import type { HttpResponse } from '../../client/transport/platform.ts';
import { sleep } from '../../client/transport/retry.ts';
import type { Login } from '../command/savedLogin.ts';

/** Every file that the doctor makes has these, so it can be found, and expires even if the doctor dies. */
interface Labels {
  readonly filename: string;
  readonly expires: number;
}

export interface Reply extends Omit<HttpResponse, 'body'> {
  readonly bytes: Buffer;
}

export interface Probe {
  readonly client: StrataClient;
  readonly api: Connection;
  readonly labels: Labels;
  readonly signal: AbortSignal;
  /** One request exactly as given: no token, no retry, and any status is an answer. */
  readonly raw: (
    method: string,
    url: string,
    options?: { headers?: Record<string, string>; body?: Uint8Array<ArrayBuffer> },
  ) => Promise<Reply>;
}

/** A check passes by returning, perhaps with what it saw, and fails by throwing. */
export type Check = (probe: Probe) => Promise<string | undefined> | Promise<void>;

/** By their titles. */
export type Checks = Readonly<Record<string, Check>>;

export function createProbe(login: Login, labels: Labels, signal: AbortSignal): Probe {
  return {
    client: createClient(login),
    api: connect(login, nodePlatform).forTransfer(signal),
    labels,
    signal,
    async raw(method, url, { headers = {}, body } = {}) {
      const response = await nodePlatform.send({ method, url, headers, body, signal });
      return { ...response, bytes: Buffer.from(await (await collect(response.body)).arrayBuffer()) };
    },
  };
}

export function expectStatus(reply: Reply, what: string, ...wanted: number[]): void {
  if (!wanted.includes(reply.status))
    throw new Error(`${what} got ${reply.status}, not ${wanted.join(' or ')}`);
}

/** Long enough for a new stack's cold functions and its stream's first poll. */
const EVENT_WAIT_MS = 90_000;

/** Polls until `look` gives something, and throws `complaint` if it never does. */
export async function eventually<Found>(
  { signal }: Probe,
  complaint: string,
  look: () => Promise<Found | false>,
): Promise<Found> {
  const deadlineMs = Date.now() + EVENT_WAIT_MS;
  for (let delayMs = 50; Date.now() < deadlineMs; delayMs = Math.min(delayMs * 1.5, 2000)) {
    const found = await look();
    if (found !== false) return found;
    await sleep(delayMs, signal);
  }
  throw new Error(`after ${EVENT_WAIT_MS / 1000} s, ${complaint}`);
}
