import { ApiError } from '../../lib/contract/errors.ts';
import { readRequestToken } from '../../lib/contract/requests/token.ts';
import type { Auth } from '../../lib/contract/route.ts';
import { type RouteName, ROUTES } from '../../lib/contract/routes.ts';
import type { Caller } from '../../lib/model/accounts.ts';
import { authenticateCookie, authenticateToken } from '../../lib/services/accounts/authenticate.ts';
import { authenticateSender } from '../../lib/services/requests/authenticate.ts';
import { assertSameOrigin, sessionCookieOf, tokenOf } from './credentials.ts';
import { type Answer, endpoint, type Handler } from './endpoint.ts';
import type { HttpRequest, RoutedRequest } from './request.ts';
import type { ResponseOf } from './responses.ts';

/** A route that serves strangers may have no caller. */
type IfKnown<Name extends RouteName, Value> = (typeof ROUTES)[Name]['auth'] extends 'optional'
  ? Value | undefined
  : Value;

export interface AuthenticatedRequest<Name extends RouteName> extends RoutedRequest<Name> {
  readonly caller: IfKnown<Name, Caller>;
  readonly username: IfKnown<Name, string>;
}

function identifyByToken(token: string, auth: Auth): Promise<Caller> {
  const requestToken = readRequestToken(token);
  if (!requestToken) return authenticateToken(token);
  if (auth === 'uploader') return authenticateSender(requestToken);
  throw new ApiError(
    'UNAUTHENTICATED',
    "This is an upload request's token. It can only send files, as with POST /api/files/upload.",
  );
}

async function identify(request: HttpRequest, auth: Auth): Promise<Caller | undefined> {
  const token = tokenOf(request);
  if (token !== undefined) return identifyByToken(token, auth);
  const cookie = sessionCookieOf(request);
  const caller = cookie === undefined ? undefined : await authenticateCookie(cookie);
  if (caller && !['GET', 'HEAD'].includes(request.method)) assertSameOrigin(request);
  return caller;
}

/**
 * A route's function, behind the authentication that the route table gives it. A gateway authorizer
 * could not serve strangers and users on one route, and its cache would outlive a revoked token.
 */
export function authenticated<Name extends RouteName>(
  route: Name,
  answer: Answer<AuthenticatedRequest<Name>, NoInfer<ResponseOf<Name>>>,
): Handler {
  const { auth } = ROUTES[route];
  return endpoint(route, async (request) => {
    const caller = await identify(request, auth);
    if (!caller && auth !== 'optional') {
      throw new ApiError(
        'UNAUTHENTICATED',
        'This route needs a token. Send it as "Authorization: Bearer TOKEN".',
      );
    }
    if (auth === 'admin' && !caller?.admin)
      throw new ApiError('FORBIDDEN', 'Only an admin can use this route.');
    return answer({
      ...request,
      caller: caller as IfKnown<Name, Caller>,
      username: caller?.username as IfKnown<Name, string>,
    });
  });
}
