import type { APIGatewayProxyStructuredResultV2 } from 'aws-lambda';
import type { RouteName } from '../../lib/contract/addresses.ts';
import { LIMITS } from '../../lib/contract/limits.ts';
import type { AnswerOf, BodiesOf, StatusOf } from '../../lib/contract/types.ts';
import type { Page } from '../../lib/rules/paging.ts';
import type { HttpRequest } from './request.ts';

export type HttpResponse = APIGatewayProxyStructuredResultV2;
type Headers = Record<string, string>;

/** Never set: it carries the type of a JSON body to the route that must have declared it. */
declare const BODY: unique symbol;

export type JsonResponse<Status, Body> = HttpResponse & {
  readonly statusCode: Status;
  readonly [BODY]: Body;
};

type DeepReadonly<Value> = Value extends object
  ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> }
  : Value;

export type ResponseOf<Name extends RouteName> =
  | { [Status in StatusOf<Name>]: JsonResponse<Status, DeepReadonly<AnswerOf<Name, Status>>> }[StatusOf<Name>]
  | ([Extract<BodiesOf<Name>, string | null>] extends [never]
      ? never
      : HttpResponse & { readonly [BODY]?: never });

interface Wrapped<Data> {
  readonly success: true;
  readonly data: Data;
}

export function text(
  statusCode: number,
  mediaType: string,
  body: string,
  headers: Headers = {},
): HttpResponse {
  return { statusCode, headers: { 'content-type': `${mediaType}; charset=utf-8`, ...headers }, body };
}

export function json<Status extends number, Body>(
  statusCode: Status,
  body: Body,
  headers: Headers = {},
): JsonResponse<Status, Body> {
  return text(statusCode, 'application/json', JSON.stringify(body), headers) as JsonResponse<Status, Body>;
}

/** The sharing routes' envelope. */
export function success<Data, Status extends number = 200>(
  data: Data,
  statusCode = 200 as Status,
): JsonResponse<NoInfer<Status>, Wrapped<Data>> {
  return json(statusCode, { success: true, data });
}

/** The body is what a tool that follows no redirect shows, or saves in the place of a file. */
export function redirectTo(location: string, headers: Headers = {}): HttpResponse {
  const note = 'The file is at the URL in the Location header. Follow the redirect: with curl, add -L.\n';
  return text(302, 'text/plain', note, { location, ...headers });
}

export function noContent(): HttpResponse {
  return { statusCode: 204 };
}

function nextPageLink(request: HttpRequest, cursor: string | null): Headers {
  if (cursor === null) return {};
  const query = new URLSearchParams({ ...request.query, cursor });
  return { link: `<${request.origin}${request.path}?${query.toString()}>; rel="next"` };
}

/** A page in the sharing routes' envelope. `extra` stands beside `data`. */
export function wrappedPage<Row, Extra = unknown>(
  request: HttpRequest,
  { rows: data, nextCursor }: Page<Row>,
  limit: number = LIMITS.pageSize,
  extra = {} as Extra,
): JsonResponse<
  200,
  Wrapped<Row[]> & NoInfer<Extra> & { pagination: { limit: number; nextCursor: string | null } }
> {
  const pagination = { limit: Math.min(limit, LIMITS.pageSize), nextCursor };
  return json(200, { success: true as const, data, ...extra, pagination }, nextPageLink(request, nextCursor));
}

export function page<Row>(request: HttpRequest, { rows, nextCursor }: Page<Row>): JsonResponse<200, Row[]> {
  return json(200, rows, nextPageLink(request, nextCursor));
}
