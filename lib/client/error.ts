import type { ErrorCode } from '../contract/errors.ts';

/** The API's own codes, and four for failures that it had no chance to name. */
export type StrataErrorCode =
  | ErrorCode
  /** No connection could be made, so nothing was sent. Browsers report this as `CONNECTION_LOST`. */
  | 'UNREACHABLE'
  | 'CONNECTION_LOST'
  /** The bucket refused a transfer. */
  | 'STORAGE_ERROR'
  /** Something other than Strata answered: the gateway, a proxy, or another site. */
  | 'UNEXPECTED_RESPONSE';

/** What every method throws, except that a cancelled one throws its signal's reason. */
export class StrataError extends Error {
  readonly code: StrataErrorCode;
  /** The HTTP status, or 0 where there was no answer. */
  readonly status: number;
  /** Set where an upload's bytes have arrived and the server will finish it by itself. Do not send it again. */
  declare readonly pendingUploadId?: string;
  /** Set where the call may have taken effect all the same, as no answer said that it had not. */
  declare readonly outcomeUnknown?: true;

  constructor(
    code: StrataErrorCode,
    status: number,
    message: string,
    options?: ErrorOptions & { readonly pendingUploadId?: string; readonly outcomeUnknown?: true },
  ) {
    super(message, options);
    this.name = 'StrataError';
    this.code = code;
    this.status = status;
    if (options?.pendingUploadId) this.pendingUploadId = options.pendingUploadId;
    if (options?.outcomeUnknown) this.outcomeUnknown = true;
  }
}

/** The server's code is kept as it is, since a later release may know more of them. */
export const refusalOf = (refusal: { code: string; status: number; message: string }): StrataError =>
  new StrataError(refusal.code as ErrorCode, refusal.status, refusal.message);

/** The same failure, of a call that may have taken effect. A signal's reason stays as it is. */
export function withUnknownOutcome(error: unknown): unknown {
  if (!(error instanceof StrataError)) return error;
  const { code, status, message, cause } = error;
  return new StrataError(code, status, message, { cause, outcomeUnknown: true });
}

export function hasCode(error: unknown, ...codes: StrataErrorCode[]): error is StrataError {
  return error instanceof StrataError && codes.includes(error.code);
}
