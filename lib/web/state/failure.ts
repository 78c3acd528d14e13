import { StrataError, type StrataErrorCode } from '../../client/index.ts';
import { session } from './session.ts';

export interface Failure {
  readonly message: string;
  readonly code?: StrataErrorCode;
  readonly outcomeUnknown?: true;
}

/** Puts an error in words. Every one passes through here, so this is also where a lost session is noticed. */
export function explain(error: unknown): Failure {
  if (error instanceof DOMException && ['NotFoundError', 'NotReadableError'].includes(error.name)) {
    return { message: 'The file could not be read. If it was moved or changed, choose it again.' };
  }
  if (!(error instanceof StrataError))
    return { message: error instanceof Error ? error.message : String(error) };
  if (error.code === 'UNAUTHENTICATED' && session.get().state === 'signed-in') {
    session.set({ state: 'signed-out', reason: 'Your session has ended. Sign in again to go on.' });
  }
  const { message, code, outcomeUnknown } = error;
  const doubt = outcomeUnknown ? 'It is not known whether this went through. ' : '';
  return { message: doubt + message, code, outcomeUnknown };
}
