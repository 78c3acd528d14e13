import { requestIdOf } from '../../contract/requests/token.ts';

/** A sender's name is their own claim, so it must not pass for a user's. */
export const authorOf = (username: string, from: string | undefined): string =>
  requestIdOf(username) === undefined ? username : `${from ?? 'someone'} (by request)`;
