import { ApiError } from '../../contract/errors.ts';
import { LIMITS } from '../../contract/limits.ts';

const invalid = (cause: string): ApiError => new ApiError('INVALID_PATH', `The path ${cause}.`);

/** Two paths are the same if this gives the same for both. */
export const comparablePath = (path: string): string => path.replaceAll('\\', '/').normalize('NFC');

export const isSamePath = (one: string, other: string): boolean =>
  comparablePath(one) === comparablePath(other);

export const lastSegment = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** `a/b/c` has `a` and `a/b`. */
export function directoriesAbove(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}

function assertStorable(path: string): void {
  if (/\p{Cc}/u.test(path)) throw invalid('has a control character, such as a line break or tab. Remove it');
  if (/\p{Cs}/u.test(path)) throw invalid('has half of a surrogate pair, which is not text. Remove it');
  const { length } = new TextEncoder().encode(comparablePath(path));
  if (length > LIMITS.pathBytes)
    throw invalid(`is too long: ${length} bytes as UTF-8, and the limit is ${LIMITS.pathBytes}. Shorten it`);
}

/** Keeps a path as it was typed, but for its slashes. */
export function readPath(given: string): string {
  const path = given.replaceAll('\\', '/');
  if (/^(\/|[a-z]:\/)/i.test(path))
    throw invalid('is absolute. Give it from the top of the folder, as in notes/a.txt');
  const segments = path.split('/');
  if (segments.some((segment) => /^(\s*|\.\.?)$/.test(segment)))
    throw invalid('has an empty, "." or ".." part. Give one such as notes/a.txt');
  if (segments.length > LIMITS.pathSegments)
    throw invalid(`has ${segments.length} parts, and the limit is ${LIMITS.pathSegments}`);
  if (segments.some((segment) => Array.from(segment).length > LIMITS.filenameLength))
    throw invalid(`has a part of over ${LIMITS.filenameLength} characters. Shorten it`);
  assertStorable(path);
  return path;
}

/** Any start of a path. */
export function readPrefix(given = ''): string {
  assertStorable(given);
  return comparablePath(given);
}
