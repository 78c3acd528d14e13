import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { type Me, StrataError } from '../../client/index.ts';
import { api } from './api.ts';
import { createStore } from './store.ts';

export type Session =
  | { state: 'checking' }
  | { state: 'unreachable'; reason: string }
  | { state: 'signed-out'; reason?: string }
  | { state: 'signed-in'; me: Me };

export const session = createStore<Session>({ state: 'checking' });

/** The signed-in account, as it was last read. Only the workspace provides it. */
export const Account = createContext<Me | undefined>(undefined);

export function useMe(): Me {
  const me = useContext(Account);
  if (!me) throw new Error('Nobody is signed in.');
  return me;
}

const isRefusal = (error: unknown): boolean => error instanceof StrataError && error.status === 401;

export async function signIn(token: string): Promise<void> {
  await api.startSession(token.trim()).catch((error: unknown) => {
    throw isRefusal(error)
      ? new Error('That token was not accepted. It may be incomplete or revoked.')
      : error;
  });
  const me = await api.me().catch((error: unknown) => {
    throw isRefusal(error)
      ? new Error('Your browser dropped the session. Allow cookies for this site.')
      : error;
  });
  session.set({ state: 'signed-in', me });
}

export async function signOut(): Promise<void> {
  await api.endSession();
  session.set({ state: 'signed-out' });
}

/** Signs in with the token of a sign-in link, or else finds out whether the cookie still holds. */
export async function openSession(token?: string): Promise<void> {
  session.set({ state: 'checking' });
  try {
    if (token === undefined) session.set({ state: 'signed-in', me: await api.me() });
    else await signIn(token);
  } catch (error) {
    const reason = (error as Error).message;
    if (isRefusal(error)) session.set({ state: 'signed-out' });
    else session.set({ state: token === undefined ? 'unreachable' : 'signed-out', reason });
  }
}
