import middy, { type MiddlewareObj } from '@middy/core';
import type { APIGatewayProxyEventV2, Context } from 'aws-lambda';
import type { ROUTES } from '../../lib/contract/addresses.ts';
import { ApiError } from '../../lib/contract/errors.ts';
import type { PathParameters, RouteName } from '../../lib/contract/routes.ts';
import { logError, logger } from '../../lib/services/log.ts';
import { answerPreflight, withCors } from './cors.ts';
import { type HttpRequest, readRequest, type RoutedRequest } from './request.ts';
import { type HttpResponse, json, type ResponseOf } from './responses.ts';

export type Handler = (event: APIGatewayProxyEventV2, context: Context) => Promise<HttpResponse>;
export type Answer<Request, Response = HttpResponse> = (request: Request) => Response | Promise<Response>;
type Middleware = MiddlewareObj<APIGatewayProxyEventV2, HttpResponse, unknown>;

const DEFAULT_HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

function toApiError(error: unknown, requestId: string): ApiError {
  if (error instanceof ApiError && error.status < 500) return error;
  logError('Request failed', error, { requestId });
  if (error instanceof ApiError) return error;
  // middy's, just before Lambda would end the function.
  if (error instanceof Error && error.name === 'TimeoutError')
    return new ApiError('BUSY', 'The server ran out of time. Try again in a moment.');
  return new ApiError('INTERNAL', `The server failed. Its log has the cause under request id ${requestId}.`);
}

/** Logs the route but not the path: a file's id is all that a public download needs. */
function finish(event: APIGatewayProxyEventV2, response: HttpResponse, code?: string): HttpResponse {
  const { requestId, timeEpoch, http } = event.requestContext;
  const durationMs = Date.now() - timeEpoch;
  logger.info('Request', { requestId, route: event.routeKey, status: response.statusCode, code, durationMs });
  const finished = { ...response, headers: withCors(event, { ...DEFAULT_HEADERS, ...response.headers }) };
  return http.method === 'HEAD' ? { ...finished, body: '', isBase64Encoded: false } : finished;
}

/** middy skips `after` on errors, so both hooks end in `finish`. */
const answerEveryOutcome: Middleware = {
  after(request) {
    if (request.response) request.response = finish(request.event, request.response);
  },
  onError(request) {
    const { status, message, code, headers } = toApiError(
      request.error,
      request.event.requestContext.requestId,
    );
    const challenge = code === 'UNAUTHENTICATED' ? { 'www-authenticate': 'Bearer' } : undefined;
    const response = json(status, { success: false, error: message, code }, { ...challenge, ...headers });
    request.response = finish(request.event, response, code);
  },
};

/**
 * An HTTP API route cannot end in a slash. Such a request reaches the fallback, or a route whose last
 * parameter is empty, and a 308 sends it on with its method and body.
 */
function redirectTrailingSlash(event: APIGatewayProxyEventV2): void {
  if (event.rawPath === '/' || !event.rawPath.endsWith('/')) return;
  const segments = event.rawPath.split('/').filter(Boolean);
  const path = segments.map((segment) => encodeURIComponent(segment)).join('/');
  const location = `/${path}${event.rawQueryString ? `?${event.rawQueryString}` : ''}`;
  const message = 'This path has no slash at its end. Leave it out, or follow the redirect (curl -L).';
  throw new ApiError('TRAILING_SLASH', message, { headers: { location } });
}

export function httpHandler(answer: Answer<HttpRequest & { readonly params: object }>): Handler {
  return middy<APIGatewayProxyEventV2, HttpResponse>()
    .use(answerEveryOutcome)
    .handler(async (event, context) => {
      const preflight = answerPreflight(event);
      if (preflight) return preflight;
      redirectTrailingSlash(event);
      return answer({ ...readRequest(event, context), params: event.pathParameters ?? {} });
    });
}

type OpenRouteName = {
  [Name in RouteName]: (typeof ROUTES)[Name]['needs'] extends 'nothing' ? Name : never;
}[RouteName];

/** The function of a route that needs nothing of its caller. No other route can do without `authenticated`. */
export function endpoint<Name extends OpenRouteName>(
  route: Name,
  answer: Answer<RoutedRequest<Name>, NoInfer<ResponseOf<Name>>>,
): Handler {
  return httpHandler((request) =>
    answer({ ...request, route, params: request.params as PathParameters<Name> }),
  );
}
