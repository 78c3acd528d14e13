import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { APIGatewayProxyEventV2 } from 'aws-lambda';
import type { Caller } from './caller.ts';
import type { Match } from './routing.ts';

/** Only these reach the function as text, and so lose any bytes that are not UTF-8. */
const TEXT_TYPE = /^(text\/|application\/(json|xml|javascript)\s*(;|$))/i;

/** These concern one connection, and the gateway keeps them to itself. */
const HOP_HEADERS = new Set(['connection', 'keep-alive', 'transfer-encoding', 'expect']);

export interface Received {
  readonly request: IncomingMessage;
  readonly caller: Caller;
  readonly path: string;
  readonly rawQueryString: string;
  readonly body: Buffer;
  readonly timeMs: number;
}

/** Payload format 2.0. What the request lacks is absent, not empty. */
export function toEvent(
  { request, caller, path, rawQueryString, body, timeMs }: Received,
  { routeKey, pathParameters }: Match,
): APIGatewayProxyEventV2 {
  const { sourceIp, scheme, domainName, port } = caller;
  const { cookie, ...received } = request.headersDistinct;
  const headers = joinRepeated(Object.entries(received).filter(([name]) => !HOP_HEADERS.has(name)));
  const query = new URLSearchParams(rawQueryString);
  const parameters = joinRepeated([...query.keys()].map((name) => [name, query.getAll(name)]));
  const isText = TEXT_TYPE.test(headers['content-type'] ?? '');

  return {
    version: '2.0',
    routeKey,
    rawPath: path,
    rawQueryString,
    cookies: cookie?.flatMap((line) => line.split(/;\s*/)).filter(Boolean),
    headers: {
      ...headers,
      host: domainName,
      'content-length': String(body.length),
      'x-forwarded-for': [headers['x-forwarded-for'], request.socket.remoteAddress]
        .filter(Boolean)
        .join(', '),
      'x-forwarded-port': port,
      'x-forwarded-proto': scheme,
    },
    queryStringParameters: rawQueryString ? parameters : undefined,
    pathParameters,
    requestContext: {
      accountId: '000000000000',
      apiId: 'local',
      domainName,
      domainPrefix: domainName.replace(/[.:].*/, ''),
      http: {
        method: request.method ?? '',
        path,
        protocol: `HTTP/${request.httpVersion}`,
        sourceIp,
        userAgent: headers['user-agent'] ?? '',
      },
      requestId: randomUUID(),
      routeKey,
      stage: '$default',
      time: new Date(timeMs).toUTCString().replace(/^\w+, (\d+) (\w+) (\d+) (\S+) GMT$/, '$1/$2/$3:$4 +0000'),
      timeEpoch: timeMs,
    },
    body: body.length > 0 ? body.toString(isText ? 'utf8' : 'base64') : undefined,
    isBase64Encoded: body.length > 0 && !isText,
  };
}

const joinRepeated = (fields: [string, string[] | undefined][]): Record<string, string | undefined> =>
  Object.fromEntries(fields.map(([name, values]) => [name, values?.join(',')]));
