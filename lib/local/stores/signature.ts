import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Sha256 } from '@smithy/core/checksum';
import { MAX_PRESIGNED_TTL, SHA256_HEADER, SignatureV4, UNSIGNED_PAYLOAD } from '@smithy/signature-v4';
import type { Identity, StoreOptions } from './options.ts';

/** Each store words these in its own protocol. */
export type SignatureFault =
  'missing' | 'twice' | 'malformed' | 'unknownKey' | 'unsignedHeader' | 'expired' | 'mismatch';

type SignatureCheck = (request: IncomingMessage, body?: Buffer) => Promise<SignatureFault | undefined>;

interface Claim {
  accessKeyId: string;
  signedHeaders: Set<string>;
  signature: string;
  signingDate: Date;
  /** Only a presigned URL has a lifetime. */
  lifetimeSeconds?: number;
}

export function createSigner(service: string, { credentials, region }: Identity): SignatureV4 {
  const asGiven = { applyChecksum: false, uriEscapePath: false };
  return new SignatureV4({ service, region, credentials, sha256: Sha256, ...asGiven });
}

/** Splits a request's URL without `new URL`, which would resolve the dots in an object's key. */
export function splitUrl({ url = '/' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path = '/'] = url.split('?', 1);
  return { path, query: new URLSearchParams(url.slice(path.length)) };
}

export const isPresigned = (request: IncomingMessage): boolean =>
  splitUrl(request).query.has('X-Amz-Algorithm');

/**
 * Checks Signature Version 4 by signing the request again. The age of a header signature is not
 * judged, because a client on the real clock must still get in after a test has moved the store's.
 */
export function signatureCheck(service: string, options: StoreOptions): SignatureCheck {
  const signer = createSigner(service, options);

  return async (request, body) => {
    const { authorization } = request.headers;
    const presigned = isPresigned(request);
    if (authorization === undefined && !presigned) return 'missing';
    if (authorization !== undefined && presigned) return 'twice';

    const claim = presigned ? queryClaim(request) : headerClaim(request);
    if (!claim) return 'malformed';
    if (claim.accessKeyId !== options.credentials.accessKeyId) return 'unknownKey';
    const isUnsigned = (name: string): boolean => name.startsWith('x-amz-') && !claim.signedHeaders.has(name);
    if (Object.keys(request.headers).some(isUnsigned)) return 'unsignedHeader';
    if (options.now() > claim.signingDate.getTime() + (claim.lifetimeSeconds ?? Infinity) * 1000) {
      return 'expired';
    }

    const expected = await signAgain(signer, claim, request, body);
    return timingSafeEqual(Buffer.from(expected), Buffer.from(claim.signature)) ? undefined : 'mismatch';
  };
}

function headerClaim({ headers }: IncomingMessage): Claim | undefined {
  const format = /^AWS4-HMAC-SHA256 Credential=([^,]+), ?SignedHeaders=([^,]+), ?Signature=(.+)$/;
  const [, credential, signedHeaders, signature] = format.exec(headers.authorization ?? '') ?? [];
  return parseClaim(credential, signedHeaders, signature, headers['x-amz-date']?.toString());
}

function queryClaim(request: IncomingMessage): Claim | undefined {
  const { query } = splitUrl(request);
  const field = (name: string): string | undefined => query.get(`X-Amz-${name}`) ?? undefined;
  const claim = parseClaim(field('Credential'), field('SignedHeaders'), field('Signature'), field('Date'));
  const lifetimeSeconds = Number(field('Expires'));
  return claim && lifetimeSeconds <= MAX_PRESIGNED_TTL ? { ...claim, lifetimeSeconds } : undefined;
}

function parseClaim(credential = '', headerNames = '', signature = '', date = ''): Claim | undefined {
  const [accessKeyId] = credential.split('/');
  const signedHeaders = new Set(headerNames.split(';'));
  const signingDate = new Date(date.replace(/^(\d{4})(\d\d)(\d\dT\d\d)(\d\d)(\d\dZ)$/, '$1-$2-$3:$4:$5'));
  const isWellFormed =
    /^[0-9a-f]{64}$/.test(signature) && signedHeaders.has('host') && !Number.isNaN(signingDate.getTime());
  return accessKeyId && isWellFormed ? { accessKeyId, signedHeaders, signature, signingDate } : undefined;
}

async function signAgain(
  signer: SignatureV4,
  { signedHeaders, signingDate, lifetimeSeconds }: Claim,
  request: IncomingMessage,
  body?: Buffer,
): Promise<string> {
  const { path, query } = splitUrl(request);
  const headers = Object.fromEntries(
    [...signedHeaders].map((name) => [name, request.headers[name]?.toString() ?? '']),
  );
  const unsigned = {
    method: request.method ?? '',
    protocol: 'http:',
    hostname: '',
    path,
    query: Object.fromEntries([...query.keys()].map((name) => [name, query.getAll(name)])),
    headers,
    body,
  };
  const how = { signingDate, signableHeaders: signedHeaders };
  if (lifetimeSeconds === undefined) {
    return String((await signer.sign(unsigned, how)).headers.authorization).slice(-64);
  }

  // The signer learns that a presigned body is unsigned from this header, which is itself not signed.
  headers[SHA256_HEADER] ??= UNSIGNED_PAYLOAD;
  const signed = await signer.presign(unsigned, {
    ...how,
    expiresIn: lifetimeSeconds,
    unhoistableHeaders: new Set(Object.keys(headers)),
    unsignableHeaders: new Set([SHA256_HEADER]),
  });
  return String(signed.query?.['X-Amz-Signature']);
}
