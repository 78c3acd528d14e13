import { createHash } from 'node:crypto';
import { acceptBody } from '../server.ts';
import { S3Error } from './errors.ts';
import type { Call } from './model.ts';

const MAX_PUT_BYTES = 5 * 1024 ** 3;

const UNSUPPORTED_HEADERS = ['transfer-encoding', 'x-amz-decoded-content-length', 'x-amz-copy-source'];

/** S3 checks these as headers. It ignores a checksum in the query, and so does this store. */
const DIGESTS = [
  { header: 'x-amz-content-sha256', algorithm: 'sha256', encoding: 'hex', code: 'XAmzContentSHA256Mismatch' },
  { header: 'x-amz-checksum-sha256', algorithm: 'sha256', encoding: 'base64', code: 'BadDigest' },
  { header: 'content-md5', algorithm: 'md5', encoding: 'base64', code: 'BadDigest' },
] as const;

/** The request's body, which throws at its end if it is not what the headers declared. */
export async function* checkedBody(
  { request, response }: Call,
  maxBytes = MAX_PUT_BYTES,
): AsyncGenerator<Buffer> {
  const { headers } = request;
  if (UNSUPPORTED_HEADERS.some((name) => headers[name])) {
    throw new S3Error('NotImplemented', 'Chunked bodies and copies are not implemented');
  }
  if (!headers['content-length']) throw new S3Error('MissingContentLength', 'Content-Length is required');
  if (Number(headers['content-length']) > maxBytes) {
    throw new S3Error('EntityTooLarge', `The body may have at most ${maxBytes} bytes`);
  }
  const checks = DIGESTS.filter(
    ({ header }) => headers[header] && headers[header] !== 'UNSIGNED-PAYLOAD',
  ).map((digest) => ({ ...digest, hash: createHash(digest.algorithm) }));

  acceptBody(request, response);
  // The connection must outlive a failed write, such as to a full disk, to carry the error.
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    for (const { hash } of checks) hash.update(chunk);
    yield chunk;
  }
  for (const { header, hash, encoding, code } of checks) {
    if (hash.digest(encoding) !== headers[header])
      throw new S3Error(code, `The body does not match ${header}`);
  }
}
