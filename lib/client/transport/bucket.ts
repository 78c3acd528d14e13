import { hasCode, StrataError } from '../error.ts';
import { readText } from './content.ts';
import type { HttpRequest, HttpResponse, Platform } from './platform.ts';

/** Sends a request to a presigned URL. It carries no token: S3 refuses two kinds of credentials at once. */
export async function sendToBucket(platform: Platform, request: HttpRequest): Promise<HttpResponse> {
  const response = await platform.send(request);
  if (response.status < 300) return response;
  const reason = /<Code>(\w+)<\/Code>/.exec(await readText(response))?.[1] ?? 'no reason given';
  const message = `The bucket refused the transfer with status ${response.status} (${reason}).`;
  throw new StrataError('STORAGE_ERROR', response.status, message);
}

/** Returns the object's or part's ETag. */
export async function putToBucket(
  platform: Platform,
  request: Omit<HttpRequest, 'method'>,
): Promise<string | undefined> {
  const response = await sendToBucket(platform, { ...request, method: 'PUT' });
  await readText(response);
  return response.header('etag');
}

/**
 * Whether another try, with a fresh URL, may work. S3 answers 400 for a stalled body or expired
 * credentials, 403 for an expired URL, and 409 for a write that raced with an earlier try.
 */
export function isTransient(error: unknown): error is StrataError {
  if (!hasCode(error, 'STORAGE_ERROR')) return hasCode(error, 'CONNECTION_LOST', 'UNREACHABLE');
  return error.status >= 500 || [400, 403, 409, 429].includes(error.status);
}
