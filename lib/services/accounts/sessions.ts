import { LIFETIMES_MS } from '../../contract/limits.ts';
import { newSecret, sha256Hex } from '../../rules/secrets/ids.ts';
import { keys } from '../../store/keys.ts';
import { transact } from '../../store/transact.ts';
import { create, erase } from '../../store/write.ts';
import { authenticateToken } from './authenticate.ts';

export async function startSession(
  secret: string,
): Promise<{ cookie: string; username: string; expiresAtMs: number }> {
  const token = await authenticateToken(secret);
  const cookie = `${token.hash}.${newSecret()}`;
  const expiresAtMs = Date.now() + LIFETIMES_MS.session;
  await transact((work) =>
    work.add(create({ kind: 'session', hash: sha256Hex(cookie), tokenId: token.id, expiresAtMs })),
  );
  return { cookie, username: token.username, expiresAtMs };
}

export function endSession(cookie: string): Promise<void> {
  return transact((work) => work.add(erase(keys.session(sha256Hex(cookie)))));
}
