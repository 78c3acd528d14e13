import * as z from 'zod/mini';
import { ROLES } from '../enums.ts';
import * as field from '../fields.ts';
import { optional } from '../fields.ts';
import { baseVersion, expiry, protections } from '../files/requests.ts';
import { LIMITS } from '../limits.ts';
import { declared, declaredInForm } from '../uploads/requests.ts';

const MOVES_NOTHING = 'A suggestion leaves its file where it is';

const proposal = {
  message: optional(field.text(LIMITS.messageLength)),
  baseVersion,
  /** The number of the version that it was made on. Unlike `baseVersion`, a newer one only makes it `outdated`. */
  madeOnVersion: optional(field.wholeNumber(1)),
  ...expiry,
  ...protections,
  folderId: field.refused(MOVES_NOTHING),
  path: field.refused(MOVES_NOTHING),
};
export const SuggestionRequest = z.object({ ...declared, ...proposal });
export const SuggestionForm = z.object({ ...declaredInForm, ...proposal });

export const AcceptRequest = z.object({
  ...expiry,
  /** Give the new version the expiry that the suggestion's author asked for. */
  applyExpiry: optional(field.flag()),
  /** Let the file take the suggestion's name, as it would an upload's. */
  applyName: optional(field.flag()),
  baseVersion,
});
export type AcceptRequest = z.infer<typeof AcceptRequest>;

export const PasswordRequest = z.object({ password: optional(field.text()) });

export const CollaboratorRequest = z.object({ username: field.username(), role: field.oneOf(ROLES) });
