import { readRequestToken } from '../../lib/contract/requests/token.ts';
import { type RouteName, ROUTES } from '../../lib/contract/routes.ts';
import {
  asUser,
  type Guest,
  GUEST,
  type Principal,
  type Sender,
  type User,
} from '../../lib/model/principals.ts';
import { authorizeRoute } from '../../lib/rules/access.ts';
import { authenticateCookie, authenticateToken } from '../../lib/services/accounts/authenticate.ts';
import { authenticateSender } from '../../lib/services/requests/authenticate.ts';
import { assertSameOrigin, sessionCookieOf, tokenOf } from './credentials.ts';
import { type Answer, type Handler, httpHandler } from './endpoint.ts';
import type { HttpRequest, RoutedRequest } from './request.ts';
import type { ResponseOf } from './responses.ts';

type NeedOf<Name extends RouteName> = (typeof ROUTES)[Name]['needs'];

/** Who can get past `authorizeRoute`. */
type PrincipalOf<Name extends RouteName> =
  User | (NeedOf<Name> extends 'link' ? Guest : NeedOf<Name> extends 'upload' ? Sender : never);

export interface AuthenticatedRequest<Name extends RouteName> extends RoutedRequest<Name> {
  readonly principal: PrincipalOf<Name>;
}

async function identify(request: HttpRequest): Promise<Principal> {
  const token = tokenOf(request);
  const requestToken = token && readRequestToken(token);
  if (requestToken) return authenticateSender(requestToken);
  if (token !== undefined) return asUser(await authenticateToken(token));
  const cookie = sessionCookieOf(request);
  const signedIn = cookie === undefined ? undefined : await authenticateCookie(cookie);
  if (signedIn && !['GET', 'HEAD'].includes(request.method)) assertSameOrigin(request);
  return signedIn ? asUser(signedIn) : GUEST;
}

/**
 * A route's function, for whoever holds what the route declares that it needs. A gateway authorizer
 * could not serve strangers and users on one route, and its cache would outlive a revoked token.
 */
export function authenticated<Name extends RouteName>(
  route: Name,
  answer: Answer<AuthenticatedRequest<Name>, NoInfer<ResponseOf<Name>>>,
): Handler {
  return httpHandler(async (request) => {
    const principal = await identify(request);
    authorizeRoute(principal, ROUTES[route].needs);
    return answer({ ...request, route, principal } as AuthenticatedRequest<Name>);
  });
}
