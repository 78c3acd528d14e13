import { ApiError, notFound } from '../../contract/errors.ts';
import { LIMITS } from '../../contract/limits.ts';
import type { Account, TokenEntry } from '../../model/accounts.ts';
import { newId, newSecret, sha256Hex } from '../../rules/secrets/ids.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { transact } from '../../store/transact.ts';
import { erase, overwrite, replace, type Write } from '../../store/write.ts';
import { loadProfile } from './profile.ts';

export interface IssuedToken {
  readonly entry: TokenEntry;
  readonly secret: string;
}

/** The prefix lets secret scanners, and people, tell what a leaked token is. */
export function issueToken(name: string, secret = `strata_${newSecret()}`): IssuedToken {
  return { entry: { id: newId(), name, hash: sha256Hex(secret.trim()), createdAtMs: Date.now() }, secret };
}

/** Writes an account, and keeps the items that authentication reads in step with it. */
export function saveAccount(old: Stored<Account> | undefined, next: Account): Write[] {
  const { username, admin, disabled, anyType } = next;
  const hasSameFlags = old?.admin === admin && old.disabled === disabled && old.anyType === anyType;
  const stale = next.tokens.filter((token) => !hasSameFlags || !old.tokens.includes(token));
  const revoked = old?.tokens.filter((token) => !next.tokens.some(({ hash }) => hash === token.hash)) ?? [];
  return [
    replace(old, next),
    ...stale.map(({ id, hash }) =>
      overwrite({ kind: 'token', id, hash, username, admin, disabled, anyType }),
    ),
    ...revoked.map(({ hash }) => erase(keys.token(hash))),
  ];
}

export function createToken(username: string, name: string): Promise<IssuedToken> {
  return transact(async (work) => {
    const { account } = await loadProfile(username);
    if (account.tokens.length >= LIMITS.tokensPerUser) {
      throw new ApiError(
        'LIMIT_REACHED',
        `An account can have ${LIMITS.tokensPerUser} tokens. Revoke one first.`,
      );
    }
    const issued = issueToken(name);
    work.add(saveAccount(account, { ...account, tokens: [...account.tokens, issued.entry] }));
    return issued;
  });
}

export function revokeToken(username: string, tokenId: string): Promise<void> {
  return transact(async (work) => {
    const { account } = await loadProfile(username);
    const tokens = account.tokens.filter(({ id }) => id !== tokenId);
    if (tokens.length === account.tokens.length) throw notFound('token');
    work.add(saveAccount(account, { ...account, tokens }));
  });
}
