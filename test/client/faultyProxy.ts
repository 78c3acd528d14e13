import { once } from 'node:events';
import { createServer, request as httpRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { listenOnLoopback } from '../../lib/local/listen.ts';

export interface Seen {
  side: 'api' | 'bucket';
  /** Such as `GET /api/me`, with its query. */
  line: string;
  headers: IncomingMessage['headers'];
  atMs: number;
  status?: number;
  /** The length of the answer's body, as the server sent it. */
  answerBytes?: number;
}

export type Fault =
  /** The request goes no further, and gets this answer. */
  | { answer: number; body?: string }
  /** The connection breaks before the request takes effect, or after. */
  | 'cut'
  | 'loseAnswer'
  /** The request waits until the client hangs up. */
  | 'hang'
  /** The answer to a HEAD comes without its Content-Length. */
  | 'loseLength'
  /** The answer's body breaks off, or stalls, after this many bytes. */
  | { cutAfter: number }
  | { stallAfter: number }
  | { alter: (body: Buffer) => Buffer | string; status?: number };

type Rule = (seen: Seen) => Fault | undefined | Promise<Fault | undefined>;

const BUCKET_ORIGIN = /http:\/\/[\w.]+:\d+(?=[^"]*X-Amz-Signature)/g;

/** Stands before both the API and the bucket: the presigned URLs that it passes on lead back to it. */
export async function startFaultyProxy(apiUrl: string) {
  const targets = { api: apiUrl, bucket: '' };
  let rules: Rule[] = [];
  const seen: Seen[] = [];

  async function handle(side: Seen['side'], request: IncomingMessage, response: ServerResponse) {
    const line = `${request.method} ${request.url}`;
    const entry: Seen = { side, line, headers: request.headers, atMs: performance.now() };
    seen.push(entry);
    let fault;
    for (const rule of rules) fault ??= await rule(entry);
    if (fault === 'cut') return response.destroy();
    const sent = await buffer(request);
    if (fault === 'hang') return;
    if (fault?.answer) return response.writeHead((entry.status = fault.answer)).end(fault.body);

    const headers = { ...request.headers, host: new URL(targets[side]).host };
    const options = { method: request.method, path: request.url, headers, agent: false };
    const [answer] = await once(httpRequest(targets[side], options).end(sent), 'response');
    let body: Buffer = await buffer(answer);
    entry.status = answer.statusCode;
    entry.answerBytes = body.length;
    if (fault === 'loseAnswer') return response.destroy();

    const isGzipped = side === 'api' && answer.headers['content-encoding'] === 'gzip';
    if (isGzipped) body = gunzipSync(body);
    if (answer.headers['content-type']?.startsWith('application/json')) {
      const redirect = (origin: string) => ((targets.bucket = origin), bucketUrl);
      body = Buffer.from(body.toString().replace(BUCKET_ORIGIN, redirect));
    }
    if (fault?.alter) body = Buffer.from(fault.alter(body));
    if (isGzipped) body = gzipSync(body);
    delete answer.headers['transfer-encoding'];
    if (request.method !== 'HEAD') answer.headers['content-length'] = body.length;
    if (fault === 'loseLength') delete answer.headers['content-length'];
    response.writeHead(fault?.status ?? answer.statusCode, answer.headers);
    if (fault?.cutAfter) return response.write(body.subarray(0, fault.cutAfter), () => response.socket.end());
    if (fault?.stallAfter) return response.write(body.subarray(0, fault.stallAfter));
    return response.end(body);
  }

  const servers = (['api', 'bucket'] as const).map((side) =>
    createServer((request, response) => handle(side, request, response).catch(() => response.destroy())),
  );
  const [url, bucketUrl] = await Promise.all(
    servers.map(async (server) => `http://127.0.0.1:${await listenOnLoopback(server, 0)}`),
  );

  return {
    url,
    /** The requests since the last `reset` whose line matches. */
    seen: (pattern = /./) => seen.filter(({ line }) => pattern.test(line)),
    /** Gives the next requests that match one of `faults` each. A function may decide when the request comes. */
    fail(pattern: RegExp, ...faults: (Fault | undefined | Rule)[]) {
      rules.push((entry) => {
        const fault = pattern.test(entry.line) ? faults.shift() : undefined;
        return typeof fault === 'function' ? fault(entry) : fault;
      });
    },
    failAlways(pattern: RegExp, fault: Fault) {
      rules.push((entry) => (pattern.test(entry.line) ? fault : undefined));
    },
    reset() {
      rules = [];
      seen.length = 0;
    },
    close: () => servers.forEach((server) => server.close().closeAllConnections()),
  };
}

export const THROTTLED = { answer: 503, body: '{"message":"Service Unavailable"}' };
export const RATE_LIMITED = { answer: 429, body: '{"message":"Too Many Requests"}' };
/** The request takes effect, and then its function fails. */
export const FAULT_AFTER_COMMIT = {
  status: 500,
  alter: () => '{"success":false,"code":"INTERNAL","error":"Something went wrong."}',
};
export const BUCKET_GET = /^GET .*X-Amz-Signature/;
export const partPut = (numbers: string) => new RegExp(`^PUT .*partNumber=${numbers}(&|$)`);
