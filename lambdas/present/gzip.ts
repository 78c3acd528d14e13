import { gzipSync } from 'node:zlib';
import type { HttpRequest } from '../middleware/request.ts';
import type { HttpResponse } from '../middleware/responses.ts';

export function acceptsGzip({ headers }: HttpRequest): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(headers['accept-encoding'] ?? '');
}

/** For an answer in text. An HTTP API compresses nothing itself. */
export function gzipped<Response extends HttpResponse>(request: HttpRequest, response: Response): Response {
  if (!acceptsGzip(request)) return response;
  return {
    ...response,
    headers: { ...response.headers, 'content-encoding': 'gzip' },
    body: gzipSync(response.body ?? '').toString('base64'),
    isBase64Encoded: true,
  };
}
