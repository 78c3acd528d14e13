import { once } from 'node:events';
import { request } from 'node:http';
import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { describe, expect, it } from 'vitest';
import { credentials, s3Client } from '../support.ts';
import { onCeph, openBucket, outcome } from './bucket.ts';

const { s3, Bucket, endpoint, newObject, eventsFor, read, exists, presign } = await openBucket();
const existing = newObject();
await s3.putObject({ ...existing, Body: 'abc' });

async function uploadUrl(ContentLength = 4) {
  const object = newObject();
  const url = await presign(new PutObjectCommand({ ...object, ContentLength, IfNoneMatch: '*' }));
  const put = (body, headers = { 'if-none-match': '*' }) => fetch(url, { method: 'PUT', body, headers });
  return { object, url, put };
}

describe('header signatures', () => {
  it('refuses an unsigned request', async () => {
    const url = `${endpoint}/${Bucket}/${existing.Key}`;
    for (const method of ['GET', 'PUT', 'DELETE']) {
      expect(await outcome(fetch(url, { method }))).toBe('403 AccessDenied');
    }
  });

  it.each([
    [{ accessKeyId: 'other' }, '403 InvalidAccessKeyId'],
    [{ secretAccessKey: 'other' }, '403 SignatureDoesNotMatch'],
  ])('refuses credentials with %o', async (wrong, expected) => {
    const stranger = s3Client(endpoint, { credentials: { ...credentials, ...wrong } });
    expect(await outcome(stranger.getObject(existing))).toBe(expected);
  });

  it('refuses a body other than the signed one', async () => {
    const object = newObject();
    const client = s3Client(endpoint);
    const swapBody = (next) => (args) =>
      next({ ...args, request: Object.assign(args.request, { body: 'abd' }) });
    client.middlewareStack.add(swapBody, { step: 'deserialize' });

    expect(await outcome(client.putObject({ ...object, Body: 'abc' }))).toBe('400 XAmzContentSHA256Mismatch');
    expect(await exists(object)).toBe(false);
  });
});

describe('presigned URLs', () => {
  it('takes one upload, and refuses a replay', async () => {
    const { object, put } = await uploadUrl();

    expect(await outcome(put('four'))).toBe('200');
    expect(await outcome(put('more'))).toBe('412 PreconditionFailed');
    expect(String(await read(object))).toBe('four');
  });

  it.each(['abc', 'abcde', ''])('refuses "%s" where four bytes were signed', async (body) => {
    const { object, put } = await uploadUrl();

    expect(await outcome(put(body))).toBe('403 SignatureDoesNotMatch');
    expect(await exists(object)).toBe(false);
  });

  it('refuses an upload that leaves out a signed header', async () => {
    const { put } = await uploadUrl();
    expect(await outcome(put('four', {}))).toBe('403 SignatureDoesNotMatch');
  });

  it('refuses an x-amz-* header that was not signed, which Ceph accepts', async () => {
    const { put } = await uploadUrl();
    const headers = { 'if-none-match': '*', 'x-amz-meta-a': 'b' };
    expect(await outcome(put('four', headers))).toBe(onCeph ? '200' : '403 AccessDenied');
  });

  it('refuses an Authorization header as well', async () => {
    const url = await presign(new GetObjectCommand(existing));
    expect(await outcome(fetch(url, { headers: { authorization: 'Bearer token' } }))).toBe(
      '400 InvalidArgument',
    );
  });

  it.each([
    ['key', (url) => url.replace('objects/', 'other/')],
    ['lifetime', (url) => url.replace('X-Amz-Expires=900', 'X-Amz-Expires=901')],
    ['query', (url) => `${url}&response-content-type=text%2Fhtml`],
  ])('refuses a changed %s', async (_part, change) => {
    const url = await presign(new GetObjectCommand(existing));

    expect(await outcome(fetch(url))).toBe('200');
    expect(await outcome(fetch(change(url)))).toBe('403 SignatureDoesNotMatch');
  });

  it('holds a download URL to GET', async () => {
    const url = await presign(new GetObjectCommand(existing));

    expect(await outcome(fetch(url, { method: 'HEAD' }))).toBe('403');
    expect(await outcome(fetch(url, { method: 'DELETE' }))).toBe('403 SignatureDoesNotMatch');
  });

  it('refuses an expired URL', async () => {
    const signingDate = new Date(Date.now() - 61_000);
    const url = await presign(new GetObjectCommand(existing), { signingDate, expiresIn: 60 });
    expect(await outcome(fetch(url))).toBe('403 AccessDenied');
  });
});

describe('transfers', () => {
  const startPut = (url, length) =>
    request(url, {
      method: 'PUT',
      headers: { 'content-length': length, 'if-none-match': '*', expect: '100-continue' },
    });

  it('asks for the body after Expect: 100-continue', async () => {
    const put = startPut((await uploadUrl()).url, 4);

    await once(put, 'continue');
    const [response] = await once(put.end('four'), 'response');

    expect(response.resume().statusCode).toBe(200);
  });

  it('refuses a bad upload before its body is sent', async () => {
    const put = startPut((await uploadUrl()).url, 5);
    const [response] = await once(put, 'response');
    put.destroy();

    expect(response.statusCode).toBe(403);
  });

  it('stores nothing of an upload that breaks off, and takes the retry', async () => {
    const { object, url, put } = await uploadUrl();
    const broken = startPut(url, 4);
    await once(broken, 'continue');
    broken.write('fo', () => broken.destroy());
    await once(broken, 'error');

    expect(await exists(object)).toBe(false);
    expect(await outcome(put('four'))).toBe('200');
    expect(eventsFor(object)).toMatchObject([{ size: 4 }]);
  });
});

describe('CORS', async () => {
  const origin = 'https://files.example.com';
  const rule = {
    AllowedOrigins: ['https://*.example.com'],
    AllowedMethods: ['GET', 'PUT'],
    AllowedHeaders: ['if-none-match', 'content-type'],
    ExposeHeaders: ['ETag'],
    MaxAgeSeconds: 600,
  };
  await s3.putBucketCors({ Bucket, CORSConfiguration: { CORSRules: [rule] } });

  const preflight = async (headers) =>
    fetch((await uploadUrl()).url, {
      method: 'OPTIONS',
      headers: {
        origin,
        'access-control-request-method': 'PUT',
        'access-control-request-headers': 'if-none-match',
        ...headers,
      },
    });

  it('allows a preflight that a rule covers', async () => {
    const { status, headers } = await preflight();

    expect(status).toBe(200);
    expect(Object.fromEntries(headers)).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-methods': expect.stringContaining('PUT'),
      'access-control-allow-headers': 'if-none-match',
      'access-control-max-age': '600',
    });
  });

  it.each([
    { origin: 'https://example.org' },
    { 'access-control-request-method': 'DELETE' },
    { 'access-control-request-headers': 'if-none-match,authorization' },
  ])('refuses a preflight with %o', async (headers) => {
    expect((await preflight(headers)).status).toBe(403);
  });

  it('shows the page the ETag of an upload, and the refusal of a replay', async () => {
    const { put } = await uploadUrl();
    for (const status of [200, 412]) {
      const response = await put('four', { origin, 'if-none-match': '*' });

      expect(response.status).toBe(status);
      expect(response.headers.get('access-control-allow-origin')).toBe(origin);
      expect(response.headers.get('access-control-expose-headers')).toBe('ETag');
    }
  });

  it('gives another origin no CORS headers', async () => {
    const url = await presign(new GetObjectCommand(existing));
    const { status, headers } = await fetch(url, { headers: { origin: 'https://example.org' } });
    expect([status, headers.get('access-control-allow-origin')]).toEqual([200, null]);
  });
});
