/** Every failure that a client can see, with its HTTP status. The codes are stable. */
export const ERROR_STATUS = {
  TRAILING_SLASH: 308,
  INVALID_BODY: 400,
  INVALID_FIELD: 400,
  FILE_REQUIRED: 400,
  INVALID_FILENAME: 400,
  INVALID_PATH: 400,
  INVALID_EXPIRY: 400,
  INVALID_CURSOR: 400,
  INVALID_PARTS: 400,
  SIZE_MISMATCH: 400,
  CHECKSUM_MISMATCH: 400,
  UNKNOWN_DOMAIN: 400,
  UNAUTHENTICATED: 401,
  PASSWORD_REQUIRED: 401,
  WRONG_PASSWORD: 401,
  FORBIDDEN: 403,
  CROSS_ORIGIN: 403,
  NOT_FOUND: 404,
  CONTENT_UNKNOWN: 404,
  METHOD_NOT_ALLOWED: 405,
  VERSION_CONFLICT: 409,
  UPLOAD_INCOMPLETE: 409,
  UPLOAD_FINISHED: 409,
  USERNAME_TAKEN: 409,
  NAME_TAKEN: 409,
  PATH_TAKEN: 409,
  LIMIT_REACHED: 409,
  RETENTION_NOT_ENFORCED: 409,
  RETENTION_ENFORCED: 409,
  SNAPSHOT_INTERRUPTED: 409,
  DOWNLOADS_USED_UP: 410,
  UPLOAD_ABANDONED: 410,
  HISTORY_THINNED: 410,
  FILE_CHANGED: 412,
  FILE_TOO_LARGE: 413,
  BODY_TOO_LARGE: 413,
  QUOTA_EXCEEDED: 413,
  TYPE_DENIED: 415,
  EXECUTABLE: 415,
  INVALID_RANGE: 416,
  ZIP_BOMB: 422,
  MALWARE: 422,
  CHECK_FAILED: 422,
  IDEMPOTENCY_KEY_REUSED: 422,
  TOO_MANY_TRIES: 429,
  INTERNAL: 500,
  BUSY: 503,
  SCAN_UNAVAILABLE: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

/** A failure whose message is meant for the caller: it says what is wrong and how to mend it. */
export class ApiError extends Error {
  readonly code: ErrorCode;
  readonly status: number;
  readonly headers: Record<string, string>;

  constructor(
    code: ErrorCode,
    message: string,
    options: ErrorOptions & { headers?: Record<string, string> } = {},
  ) {
    super(message, options);
    this.name = 'ApiError';
    this.code = code;
    this.status = ERROR_STATUS[code];
    this.headers = options.headers ?? {};
  }
}

/** Missing, expired and hidden things share one answer, so that it tells a stranger nothing. */
export function notFound(thing: string): ApiError {
  return new ApiError(
    'NOT_FOUND',
    `No such ${thing}. It may have expired or been deleted; check the id and your token.`,
  );
}

/** Every refusal of `expires` says what it takes. */
export const EXPIRES_FORMS =
  'whole hours (24), a length in minutes, hours, days, weeks or years (90m, 24h, 7d, 2w, 1y), ' +
  'a time in epoch seconds or milliseconds, or never';
