import { ApiError } from '../../contract/errors.ts';
import type { Token } from '../../model/accounts.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { sha256Hex } from '../../rules/secrets/ids.ts';
import { keys } from '../../store/keys.ts';
import { get } from '../../store/read.ts';

export async function authenticateToken(secret: string): Promise<Token> {
  const token = await get(keys.token(sha256Hex(secret.trim())));
  if (!token)
    throw new ApiError('UNAUTHENTICATED', 'The token is not valid. It may have been revoked or mistyped.');
  if (token.disabled)
    throw new ApiError('UNAUTHENTICATED', 'This account is disabled. Ask an admin to enable it.');
  return token;
}

/** A cookie names its token's hash, so that the token and the session can be read at the same time. */
export async function authenticateCookie(cookie: string): Promise<Token | undefined> {
  const tokenHash = /^([0-9a-f]{64})\./.exec(cookie)?.[1];
  if (tokenHash === undefined) return undefined;
  const [token, session] = await Promise.all([
    get(keys.token(tokenHash)),
    get(keys.session(sha256Hex(cookie))),
  ]);
  const isCurrent = session && session.tokenId === token?.id && !hasExpired(session.expiresAtMs, Date.now());
  return isCurrent && !token.disabled ? token : undefined;
}
