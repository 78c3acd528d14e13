import { type RouteName, ROUTES } from '../../contract/addresses.ts';
import type { Failure } from '../../contract/answers.ts';
import { readRequestToken } from '../../contract/requests/token.ts';
import type { Method } from '../../contract/route.ts';
import { pathOf, type PathParameters } from '../../contract/routes.ts';
import { hasCode, refusalOf, StrataError, withUnknownOutcome } from '../error.ts';
import type { CallOptions, Calls } from './calls.ts';
import { readText, toJson } from './content.ts';
import type { HttpResponse, Platform } from './platform.ts';
import { type RetryPolicy, withRetries } from './retry.ts';

export interface ClientOptions {
  /** The server's address, such as `https://files.example.com`. */
  readonly url: string;
  /** Without one, a browser uses its session cookie, and Node is anonymous. */
  readonly token?: string | undefined;
  /** How often a failed request is tried again: 4 by default, and twice that within a transfer. */
  readonly retries?: number | undefined;
  /** The longest wait before the first retry, 300 by default. It doubles each time, up to 10 seconds. */
  readonly retryDelayMs?: number | undefined;
}

/** A call of any route, once the compiler has held it to the contract. */
interface AnyCall extends CallOptions {
  readonly method?: Method;
  readonly query?: Readonly<Record<string, string | number | boolean | null | undefined>>;
  readonly json?: object;
  readonly form?: Uint8Array;
}

type AnyAnswer = Omit<HttpResponse, 'body'> & { readonly body: unknown };

export interface Connection extends Calls {
  readonly url: string;
  /** The token, if it is an upload request's, which can do nothing but send files. */
  readonly requestToken: string | undefined;
  readonly platform: Platform;
  readonly policy: RetryPolicy;
  /** The same server, for the requests of one transfer. */
  forTransfer(signal: AbortSignal | undefined): Connection;
}

/** The gateway answers 503 both for a throttled function, at once, and for one that ran out of time. */
const THROTTLED_WITHIN_MS = 10_000;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function failureOf(response: HttpResponse, body: unknown, url: string): StrataError {
  const { status } = response;
  const { code, error } = (body ?? {}) as Partial<Failure>;
  if (typeof code === 'string' && typeof error === 'string')
    return refusalOf({ code, status, message: error });
  const location = response.header('location');
  let advice = 'Check that this is the address of a Strata server.';
  if (status === 429 || status >= 500) advice = 'It is busy or down; try again shortly.';
  else if (location) advice = `It redirects to ${location}; check the address.`;
  return new StrataError('UNEXPECTED_RESPONSE', status, `${url} answered with status ${status}. ${advice}`);
}

function surelyDidNotRun(error: StrataError, elapsedMs: number): boolean {
  if (error.code === 'UNREACHABLE') return true;
  if (error.code !== 'UNEXPECTED_RESPONSE') return false;
  return error.status === 429 || (error.status === 503 && elapsedMs < THROTTLED_WITHIN_MS);
}

export function isOutage(error: unknown): boolean {
  if (!(error instanceof StrataError)) return false;
  return error.code === 'CONNECTION_LOST' || [500, 502, 503, 504].includes(error.status);
}

/** A verdict on what was asked. A refusal of the caller, or of the address, says nothing of an earlier try. */
function isVerdict(error: unknown): boolean {
  if (!(error instanceof StrataError) || error.code === 'UNEXPECTED_RESPONSE') return false;
  return error.code === 'SCAN_UNAVAILABLE' || [400, 413, 415, 422].includes(error.status);
}

/** A page that is not Strata's may also stand in the place of a success. */
const leavesOutcomeOpen = (error: StrataError): boolean =>
  error.code === 'CONNECTION_LOST' || error.status >= 500 || (error.status >= 200 && error.status < 300);

function baseUrlOf(text: string): string {
  const url = /^https?:\/\/[^/]/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url) throw new StrataError('INVALID_FIELD', 0, 'The address must be an http:// or https:// URL.');
  return url.origin + url.pathname.replace(/\/+$/, '');
}

function queryString(query: AnyCall['query'] = {}): string {
  const search = new URLSearchParams();
  for (const [key, value] of Object.entries(query)) {
    if (value !== undefined && value !== null) search.set(key, String(value));
  }
  const text = search.toString();
  return text && `?${text}`;
}

export function connect(options: ClientOptions, platform: Platform): Connection {
  const url = baseUrlOf(options.url);
  const token = options.token?.trim();
  if (token && /[^\x20-\x7e]/.test(token)) {
    throw new StrataError('UNAUTHENTICATED', 0, 'The token holds a character that no token has.');
  }
  let everAnswered = false;

  async function sendOnce(method: Method, path: string, call: AnyCall): Promise<AnyAnswer> {
    const response = await platform.send({
      method,
      url: url + path + queryString(call.query),
      headers: {
        Accept: 'application/json',
        ...(token && { Authorization: `Bearer ${token}` }),
        ...(call.json && { 'Content-Type': 'application/json' }),
        ...(call.password && { 'X-File-Password': encodeURIComponent(call.password) }),
        ...call.headers,
      },
      body: call.json ? toJson(call.json) : call.form,
      acceptsGzip: true,
      signal: call.signal,
      onSent: call.onSent,
    });
    everAnswered = true;
    const { status } = response;
    const body = parseJson(await readText(response));
    const bodiless = status === 204 || method === 'HEAD';
    if (status >= 300 || (body === undefined && !bodiless)) throw failureOf(response, body, url);
    return { status, body, header: (name) => response.header(name) };
  }

  function retrying(policy: RetryPolicy, name: RouteName, call: AnyCall): Promise<AnyAnswer> {
    const method = call.method ?? ROUTES[name].methods[0] ?? 'GET';
    const path = pathOf(name, call as PathParameters<RouteName>);
    let startedAtMs = 0;
    let mayHaveRun = false;
    const mayRetry = (error: unknown): boolean => {
      if (!(error instanceof StrataError) || error.code === call.finalCode) return false;
      // A server that never answered is more likely mistyped or stopped than briefly away.
      if (error.code === 'UNREACHABLE' && !everAnswered) return false;
      return surelyDidNotRun(error, Date.now() - startedAtMs) || (!call.once && isOutage(error));
    };
    return withRetries(policy, call.signal, mayRetry, async () => {
      startedAtMs = Date.now();
      try {
        return await sendOnce(method, path, call);
      } catch (error) {
        if (error instanceof StrataError && !surelyDidNotRun(error, Date.now() - startedAtMs))
          mayHaveRun ||= leavesOutcomeOpen(error);
        // The attempt whose answer was lost did the deleting.
        if (method !== 'DELETE' || !mayHaveRun || !hasCode(error, 'NOT_FOUND')) throw error;
        return { status: 204, body: undefined, header: () => undefined };
      }
    }).catch((error: unknown) => {
      const onlyReads = method === 'GET' || method === 'HEAD';
      const isOpen = mayHaveRun && !onlyReads && !isVerdict(error) && !call.signal?.aborted;
      throw isOpen ? withUnknownOutcome(error) : error;
    });
  }

  const basePolicy = { retries: options.retries ?? 4, retryDelayMs: options.retryDelayMs ?? 300 };
  // A transfer has more to lose than a single request, so it holds on through a longer outage.
  const transferPolicy = { ...basePolicy, retries: basePolicy.retries * 2 };

  function bind(policy: RetryPolicy, signal?: AbortSignal): Connection {
    const send = (name: RouteName, call?: AnyCall): Promise<AnyAnswer> =>
      retrying(policy, name, { ...call, signal: call?.signal ?? signal });
    const calls: Record<keyof Calls, (name: RouteName, call?: AnyCall) => Promise<unknown>> = {
      call: send,
      body: async (name, call) => (await send(name, call)).body,
      data: async (name, call) => ((await send(name, call)).body as { data: unknown }).data,
      run: (name, call) => send(name, call).then(() => undefined),
    };
    return {
      // The server is trusted to keep the contract, since checking would put every schema in the bundle.
      ...(calls as Calls),
      url,
      requestToken: token && readRequestToken(token) && token,
      platform,
      policy,
      forTransfer: (transferSignal) => bind(transferPolicy, transferSignal),
    };
  }
  return bind(basePolicy);
}
