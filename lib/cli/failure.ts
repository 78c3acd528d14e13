import { StrataError } from '../client/node.ts';
import { ApiError } from '../contract/errors.ts';

export const EXIT = {
  ok: 0,
  failed: 1,
  usage: 2,
  denied: 3,
  notFound: 4,
  refused: 5,
  unavailable: 6,
  damaged: 7,
  interrupted: 130,
} as const;

const EXIT_OF_OWN_CODE = {
  USAGE: EXIT.usage,
  NOT_SIGNED_IN: EXIT.denied,
  NOT_FOUND: EXIT.notFound,
  FILE_EXISTS: EXIT.failed,
  SYMBOLIC_LINK: EXIT.failed,
  SPECIAL_FILE: EXIT.failed,
  FILE_CHANGED: EXIT.failed,
  UNFIT_NAME: EXIT.failed,
  UNRECOVERABLE: EXIT.notFound,
  NAME_TAKEN: EXIT.refused,
  NOT_ALLOWED: EXIT.denied,
  FAILED: EXIT.failed,
  INTERRUPTED: EXIT.interrupted,
} as const;

/** A failure that the command itself finds, as opposed to one that the client reports. */
export class CommandError extends Error {
  readonly code: keyof typeof EXIT_OF_OWN_CODE;
  /** Lines to show below the message, which is itself one line. */
  readonly details: readonly string[];

  constructor(code: CommandError['code'], message: string, details: readonly string[] = []) {
    super(message);
    this.name = 'CommandError';
    this.code = code;
    this.details = details;
  }
}

export const badUsage = (message: string, details?: readonly string[]): CommandError =>
  new CommandError('USAGE', message, details);

export const notFound = (message: string, details?: readonly string[]): CommandError =>
  new CommandError('NOT_FOUND', message, details);

export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly details?: readonly string[];
  readonly exitCode: number;
  /** What was asked may have been done, or may yet be. */
  readonly outcomeUnknown?: true;
}

function exitCodeOf({ code, status }: StrataError | ApiError): number {
  if (code === 'CHECKSUM_MISMATCH' || code === 'SIZE_MISMATCH') return EXIT.damaged;
  if (code === 'UNEXPECTED_RESPONSE' || code === 'STORAGE_ERROR') return EXIT.unavailable;
  if (code === 'UNREACHABLE' || code === 'CONNECTION_LOST' || code === 'BUSY') return EXIT.unavailable;
  if (code === 'UNAUTHENTICATED' || [401, 403, 429].includes(status)) return EXIT.denied;
  if (status === 404 || status === 410) return EXIT.notFound;
  if (status === 0) return EXIT.usage;
  return status >= 500 ? EXIT.unavailable : EXIT.refused;
}

export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Node words these as "ENOENT: no such file or directory, open 'notes.txt'". */
function plainMessage(error: NodeJS.ErrnoException): string {
  const reason = /^E[A-Z]+: ([^,]+),/.exec(error.message)?.[1];
  if (reason === undefined) return error.message;
  return error.path === undefined ? reason : `${error.path}: ${reason}`;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof StrataError || error instanceof ApiError) {
    const failure = { code: error.code, message: error.message, exitCode: exitCodeOf(error) };
    if (error instanceof ApiError || !(error.outcomeUnknown ?? error.pendingUploadId)) return failure;
    const doubt = error.outcomeUnknown ? 'It is not known whether this took effect. ' : '';
    return { ...failure, message: doubt + error.message, outcomeUnknown: true };
  }
  if (error instanceof CommandError) {
    const { code, message, details } = error;
    return { code, message, details, exitCode: EXIT_OF_OWN_CODE[code] };
  }
  const message = error instanceof Error ? plainMessage(error) : String(error);
  return { code: 'FAILED', message, exitCode: EXIT.failed };
}
