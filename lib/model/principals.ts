import type { Role } from '../contract/enums.ts';
import { senderName } from '../contract/requests/token.ts';
import type { UserFlags } from './accounts.ts';
import type { FileRequest } from './requests.ts';

export interface User extends UserFlags {
  readonly kind: 'user';
}

/** Someone with an upload request's token. `username` is `request:` and its id, which no account can have. */
export interface Sender {
  readonly kind: 'sender';
  readonly username: string;
  readonly anyType?: false;
  readonly request: FileRequest;
}

export interface Guest {
  readonly kind: 'guest';
  readonly username?: undefined;
}

/** Whoever is asking. */
export type Principal = User | Sender | Guest;

/** A principal with what it takes to hold them to a link's password and download limit. */
export type Visitor = Principal & {
  readonly address: string;
  readonly password: string | undefined;
  /** The password came in a header, and was not percent-encoded as it had to be. */
  readonly mayBeDamaged?: boolean;
};

/** What a principal is to a file or folder that they may see. A `GUEST` has only a link, whether signed in or not. */
export type AccessRole = 'OWNER' | Role | 'GUEST';

export const GUEST: Guest = { kind: 'guest' };

export const asUser = ({ username, admin, anyType }: UserFlags): User => ({
  kind: 'user',
  username,
  admin,
  anyType,
});

export function asSender(request: FileRequest): Sender {
  return { kind: 'sender', username: senderName(request.requestId), request };
}
