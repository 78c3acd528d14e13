import type { APIGatewayProxyEventV2, Context } from 'aws-lambda';
import type { PathParameters, RouteName } from '../../lib/contract/routes.ts';

/** Time kept back from a long job, so that it can finish its step and answer. */
const ANSWER_MARGIN_MS = 8000;

export interface HttpRequest {
  readonly method: string;
  readonly path: string;
  readonly query: Readonly<Record<string, string | undefined>>;
  /** Names are lower-case. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly cookies: readonly string[];
  /** Empty where the request names none. */
  readonly contentType: string;
  readonly body: Buffer;
  /** Scheme and host as the caller reached them, for absolute links. */
  readonly origin: string;
  readonly sourceIp: string;
  /** When work that can be continued later should stop. */
  readonly deadlineMs: number;
}

export interface RoutedRequest<Name extends RouteName> extends HttpRequest {
  readonly route: Name;
  readonly params: PathParameters<Name>;
}

export function readRequest(event: APIGatewayProxyEventV2, context: Context): HttpRequest {
  const { http, domainName } = event.requestContext;
  return {
    method: http.method,
    path: event.rawPath,
    query: event.queryStringParameters ?? {},
    headers: event.headers,
    cookies: event.cookies ?? [],
    contentType: event.headers['content-type'] ?? '',
    body: Buffer.from(event.body ?? '', event.isBase64Encoded ? 'base64' : 'utf8'),
    origin: `${event.headers['x-forwarded-proto'] === 'http' ? 'http' : 'https'}://${domainName}`,
    sourceIp: http.sourceIp,
    deadlineMs: Date.now() + context.getRemainingTimeInMillis() - ANSWER_MARGIN_MS,
  };
}

export function isCached({ headers }: HttpRequest, etag: string): boolean {
  return (headers['if-none-match'] ?? '')
    .split(',')
    .some((tag) => ['*', etag, `W/${etag}`].includes(tag.trim()));
}
