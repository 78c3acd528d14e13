import type { IncomingMessage, RequestListener } from 'node:http';
import { MB } from '../../contract/limits.ts';
import { type Invoke, PAYLOAD_LIMIT_BYTES } from '../functions/host.ts';
import type { RouteDefinition } from '../template/wiring.ts';
import { type CallerOf, directCaller } from './caller.ts';
import { toEvent } from './event.ts';
import { gatewayError, sendResult } from './response.ts';
import { createRouter, decodePath } from './routing.ts';

const BODY_LIMIT_BYTES = 10 * MB;
/** Counted with the request line. */
const HEADER_LIMIT_BYTES = 10_240;
const TIMEOUT_MS = 30_000;

interface GatewayOptions {
  readonly routes: readonly RouteDefinition[];
  readonly invoke: Invoke;
  readonly now: () => number;
  readonly callerOf?: CallerOf;
}

/** Does what an API Gateway HTTP API does with a request, its limits included. */
export function gatewayHandler(options: GatewayOptions): RequestListener {
  const { routes, invoke, now, callerOf = directCaller } = options;
  const route = createRouter(routes);

  async function answer(request: IncomingMessage): Promise<unknown> {
    const body = await readBody(request);
    if (headerBytes(request) > HEADER_LIMIT_BYTES) return gatewayError(431);
    if (!body) return gatewayError(413);

    const [encodedPath = '', ...query] = (request.url ?? '').split('?');
    const path = decodePath(encodedPath);
    const match = route(request.method ?? '', path);
    if (!match) return gatewayError(404);

    const caller = callerOf(request);
    const received = { request, caller, path, rawQueryString: query.join('?'), body, timeMs: now() };
    const eventJson = JSON.stringify(toEvent(received, match));
    if (Buffer.byteLength(eventJson) > PAYLOAD_LIMIT_BYTES) return gatewayError(413);
    return withinTimeout(invoke(match.functionName, eventJson));
  }

  return (request, response) => {
    answer(request)
      .then((result) => sendResult(response, result))
      .catch(() => sendResult(response, gatewayError(500)));
  };
}

/** Reads to the end even past the limit, since a client that is still sending would miss the refusal. */
async function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let sizeBytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    sizeBytes += chunk.length;
    if (sizeBytes <= BODY_LIMIT_BYTES) chunks.push(chunk);
  }
  return sizeBytes <= BODY_LIMIT_BYTES ? Buffer.concat(chunks) : undefined;
}

const headerBytes = ({ method = '', url = '', rawHeaders }: IncomingMessage): number =>
  // A name is followed by ": " and a value by CRLF.
  rawHeaders.reduce((sum, part) => sum + part.length + 2, `${method} ${url} HTTP/1.1\r\n`.length);

/** The function runs on after the gateway has given up, as it does on AWS. */
function withinTimeout(result: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(gatewayError(503)), TIMEOUT_MS);
    void result.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
