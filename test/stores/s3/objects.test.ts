import { createHash, randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { range } from '../support.ts';
import { onCeph, openBucket, outcome } from './bucket.ts';

const { s3, Bucket, newObject, eventsFor, read, exists } = await openBucket();
const digest = (algorithm, body, encoding) => createHash(algorithm).update(body).digest(encoding);

async function stored(Body, fields = {}) {
  const object = newObject();
  await s3.putObject({ ...object, Body, ...fields });
  return object;
}

describe('buckets', () => {
  it('knows which buckets exist', async () => {
    expect(await outcome(s3.headBucket({ Bucket }))).toBe('200');
    expect(await outcome(s3.headBucket({ Bucket: 'never-made' }))).toBe('404 NotFound');
    expect(await outcome(s3.putObject({ Bucket: 'never-made', Key: 'a', Body: 'a' }))).toBe(
      '404 NoSuchBucket',
    );
  });
});

describe('writing', () => {
  it.each([0, 1, 3_000_000])('gives back %i bytes unchanged, and reports them once', async (size) => {
    const object = newObject();
    const Body = randomBytes(size);
    const eTag = digest('md5', Body, 'hex');

    expect((await s3.putObject({ ...object, Body })).ETag).toBe(`"${eTag}"`);

    expect((await read(object)).equals(Body)).toBe(true);
    expect(eventsFor(object)).toEqual([
      { bucket: Bucket, key: object.Key, size, eTag, eventName: 'ObjectCreated:Put' },
    ]);
  });

  it('keeps the content headers and metadata', async () => {
    const fields = { ContentType: 'image/png', CacheControl: 'no-store', Metadata: { owner: 'ada' } };
    expect(await s3.headObject(await stored('abc', fields))).toMatchObject({ ...fields, ContentLength: 3 });
  });

  it.each(['a b+c&d=e%2F<f>?#', 'résumé/日本語😀', 'a//b/', 'k'.repeat(1024)])(
    'takes the key number %# as it is',
    async (Key) => {
      await s3.putObject({ Bucket, Key, Body: Key });

      expect(String(await read({ Bucket, Key }))).toBe(Key);
      expect((await s3.listObjectsV2({ Bucket, Prefix: Key })).Contents).toMatchObject([{ Key }]);
      expect(eventsFor({ Key })).toHaveLength(1);
    },
  );

  it('replaces an object when no condition is set', async () => {
    const object = await stored('first');
    await s3.putObject({ ...object, Body: 'second' });
    expect(String(await read(object))).toBe('second');
  });

  it('refuses a second If-None-Match write, until the object is deleted', async () => {
    const object = await stored('first', { IfNoneMatch: '*' });
    const putAgain = () => outcome(s3.putObject({ ...object, Body: 'second', IfNoneMatch: '*' }));

    expect(await putAgain()).toBe('412 PreconditionFailed');
    expect(String(await read(object))).toBe('first');
    expect(eventsFor(object)).toHaveLength(1);

    await s3.deleteObject(object);
    expect(await putAgain()).toBe('200');
  });

  it('lets one of many simultaneous If-None-Match writes win', async () => {
    const object = newObject();
    const outcomes = await Promise.all(
      range(10).map((index) => outcome(s3.putObject({ ...object, Body: String(index), IfNoneMatch: '*' }))),
    );

    expect(outcomes.filter((result) => result === '200')).toHaveLength(1);
    expect(String(await read(object))).toBe(String(outcomes.indexOf('200')));
  });

  it('stores nothing when Content-MD5 is wrong', async () => {
    const object = newObject();
    const put = s3.putObject({ ...object, Body: 'abc', ContentMD5: digest('md5', 'abd', 'base64') });

    expect(await outcome(put)).toBe('400 BadDigest');
    expect(await exists(object)).toBe(false);
  });

  it('checks a SHA-256 header, which Ceph ignores', async () => {
    const put = (Body) =>
      outcome(s3.putObject({ ...newObject(), Body, ChecksumSHA256: digest('sha256', 'abc', 'base64') }));

    expect(await put('abc')).toBe('200');
    expect(await put('abd')).toBe(onCeph ? '200' : '400 BadDigest');
  });
});

describe('reading', () => {
  it.each([
    ['bytes=2-4', '234', 'bytes 2-4/10'],
    ['bytes=7-', '789', 'bytes 7-9/10'],
    ['bytes=-2', '89', 'bytes 8-9/10'],
    ['bytes=8-99', '89', 'bytes 8-9/10'],
    ['bytes=-99', '0123456789', 'bytes 0-9/10'],
  ])('answers Range: %s', async (Range, text, ContentRange) => {
    const answer = await s3.getObject({ ...(await stored('0123456789')), Range });

    expect(answer).toMatchObject({ ContentRange, $metadata: { httpStatusCode: 206 } });
    expect(await answer.Body.transformToString()).toBe(text);
  });

  it('refuses a range that starts past the end, as any does on an empty object', async () => {
    expect(await outcome(s3.getObject({ ...(await stored('abc')), Range: 'bytes=3-' }))).toBe(
      '416 InvalidRange',
    );
    expect(await outcome(s3.getObject({ ...(await stored(Buffer.alloc(0))), Range: 'bytes=0-9' }))).toBe(
      '416 InvalidRange',
    );
  });

  it('honours If-Match and If-None-Match', async () => {
    const object = await stored('abc');
    const { ETag } = await s3.headObject(object);

    expect(String(await read({ ...object, IfMatch: ETag }))).toBe('abc');
    expect(await outcome(s3.getObject({ ...object, IfMatch: '"other"' }))).toBe('412 PreconditionFailed');
    expect(await outcome(s3.getObject({ ...object, IfNoneMatch: ETag }))).toMatch(/^304/);
  });

  it('overrides response headers on request', async () => {
    const ContentDisposition = `attachment; filename="a b.txt"; filename*=UTF-8''%E6%97%A5.txt`;
    const answer = await s3.getObject({
      ...(await stored('abc', { ContentType: 'text/html' })),
      ResponseContentType: 'text/plain; charset=utf-8',
      ResponseContentDisposition: ContentDisposition,
    });

    expect(answer).toMatchObject({ ContentType: 'text/plain; charset=utf-8', ContentDisposition });
    expect(await answer.Body.transformToString()).toBe('abc');
  });

  it('takes an override in Latin-1', async () => {
    const input = { ...(await stored('abc')), ResponseContentDisposition: 'attachment; filename="é.txt"' };
    expect(String(await read(input))).toBe('abc');
  });

  it('refuses an override outside Latin-1, which Ceph accepts', async () => {
    const input = { ...(await stored('abc')), ResponseContentDisposition: 'attachment; filename="日.txt"' };
    expect(await outcome(s3.getObject(input))).toBe(onCeph ? '200' : '400 InvalidArgument');
  });

  it('finishes a download whose object is deleted meanwhile', async () => {
    const Body = randomBytes(20_000_000);
    const object = await stored(Body);
    const download = await s3.getObject(object);

    await s3.deleteObject(object);

    expect(Body.equals(await download.Body.transformToByteArray())).toBe(true);
  });
});

describe('deleting', () => {
  it('succeeds whether or not the object exists', async () => {
    const object = await stored('abc');

    expect(await outcome(s3.deleteObject(object))).toBe('204');
    expect(await outcome(s3.deleteObject(object))).toBe('204');
    expect(await outcome(s3.getObject(object))).toBe('404 NoSuchKey');
  });
});

describe('listing', async () => {
  // In the order of their UTF-8 bytes, which is not JavaScript's.
  const keys = ['list/B', 'list/a', 'list/a/b', 'list/\uFF5E', 'list/😀'];
  await Promise.all([...keys, 'lisu'].map((Key) => s3.putObject({ Bucket, Key, Body: 'abc' })));
  const list = (fields) => s3.listObjectsV2({ Bucket, Prefix: 'list/', ...fields });
  const keysOf = ({ Contents = [] }) => Contents.map(({ Key }) => Key);

  it('pages through a prefix in byte order', async () => {
    const first = await list({ MaxKeys: 3 });
    const second = await list({ MaxKeys: 3, ContinuationToken: first.NextContinuationToken });

    expect([keysOf(first), keysOf(second)]).toEqual([keys.slice(0, 3), keys.slice(3)]);
    expect([first.IsTruncated, second.IsTruncated]).toEqual([true, false]);
    expect(first.Contents[0]).toMatchObject({ Size: 3, LastModified: expect.any(Date) });
  });

  it.each([
    ['list/a', keys.slice(2)],
    ['a', keys],
    ['z', []],
  ])('starts after %s', async (StartAfter, expected) => {
    expect(keysOf(await list({ StartAfter }))).toEqual(expected);
  });
});
