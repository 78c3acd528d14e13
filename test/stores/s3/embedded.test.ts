import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { GetObjectCommand } from '@aws-sdk/client-s3';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startObjectStore } from '../../../lib/local/stores/s3/index.ts';
import { credentials, makeFolder, region, removeFolder, s3Client } from '../support.ts';
import { onCeph, openBucket, outcome } from './bucket.ts';

const { s3, Bucket, clock, dataDir, endpoint, newObject, read, presign } = await openBucket();
const countFiles = async () => (await readdir(join(dataDir, 's3', 'blobs'))).length;

async function startAnother(options) {
  const dataDir = await makeFolder();
  const store = await startObjectStore({ dataDir, credentials, region, now: Date.now, ...options });
  onTestFinished(() => store.close().then(() => removeFolder(dataDir)));
  return store;
}

describe.skipIf(onCeph)('the embedded object store', () => {
  it('expires URLs by its own clock, and still admits header signatures', async () => {
    const object = newObject();
    await s3.putObject({ ...object, Body: 'abc' });
    const url = await presign(new GetObjectCommand(object), { expiresIn: 600 });
    onTestFinished(() => void (clock.offsetMs = 0));

    clock.offsetMs = 3_600_000;

    expect(await outcome(fetch(url))).toBe('403 AccessDenied');
    expect(String(await read(object))).toBe('abc');
  });

  it('refuses an operation that it lacks, and leaves the object alone', async () => {
    const object = newObject();
    await s3.putObject({ ...object, Body: 'abc' });

    expect(await outcome(s3.deleteObjectTagging(object))).toBe('501 NotImplemented');
    expect(await outcome(s3.copyObject({ ...object, CopySource: `${Bucket}/a` }))).toBe('501 NotImplemented');
    expect(String(await read(object))).toBe('abc');
  });

  it.each([
    ['putObject', { IfMatch: '"other"', Body: 'new' }],
    ['deleteObject', { IfMatch: '"other"' }],
    ['getObject', { IfUnmodifiedSince: new Date(0) }],
  ])('refuses %s with %o, a condition that it lacks', async (operation, fields) => {
    const object = newObject();
    await s3.putObject({ ...object, Body: 'abc' });

    expect(await outcome(s3[operation]({ ...object, ...fields }))).toBe('501 NotImplemented');
    expect(String(await read(object))).toBe('abc');
  });

  it('keeps no file of what was replaced, refused, left out, aborted or deleted', async () => {
    const before = await countFiles();
    const object = newObject();
    const startUpload = async () => ({
      ...object,
      UploadId: (await s3.createMultipartUpload(object)).UploadId,
    });
    const completed = await startUpload();
    const aborted = await startUpload();

    for (const Body of ['first', 'second']) await s3.putObject({ ...object, Body });
    await outcome(s3.putObject({ ...object, Body: 'refused', ContentMD5: 'AAAAAAAAAAAAAAAAAAAAAA==' }));
    for (const PartNumber of [1, 2]) await s3.uploadPart({ ...completed, PartNumber, Body: 'old' });
    const { ETag } = await s3.uploadPart({ ...completed, PartNumber: 1, Body: 'new' });
    await s3.completeMultipartUpload({ ...completed, MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] } });
    await s3.uploadPart({ ...aborted, PartNumber: 1, Body: 'part' });
    await s3.abortMultipartUpload(aborted);
    expect(await countFiles()).toBe(before + 1);

    await s3.deleteObject(object);
    expect(await countFiles()).toBe(before);
  });

  it('lets go of a deleted object once its download is broken off', async () => {
    const before = await countFiles();
    const object = newObject();
    await s3.putObject({ ...object, Body: Buffer.alloc(20_000_000) });
    const download = await s3.getObject(object);
    await s3.deleteObject(object);
    expect(await countFiles()).toBe(before + 1);

    download.Body.destroy();

    await expect.poll(countFiles, { timeout: 10_000 }).toBe(before);
  });

  it.each([
    ['taken', Number(new URL(endpoint).port)],
    ['no port at all', 99_999],
  ])('takes a free port when the preferred one is %s', async (_, preferredPort) => {
    const store = await startAnother({ preferredPort });

    expect(await outcome(s3Client(store.endpoint).headBucket({ Bucket }))).toBe('404 NotFound');
  });

  it('will not share its data folder', async () => {
    const second = startObjectStore({ dataDir, credentials, region, now: Date.now, onObjectCreated() {} });
    await expect(second).rejects.toThrow(/Another Strata is using/);
  });
});

describe.skipIf(onCeph)('the front of another server', () => {
  it.each(['AWS_USE_FIPS_ENDPOINT', 'AWS_USE_DUALSTACK_ENDPOINT'])(
    'reports a completed upload although the host sets %s',
    async (variable) => {
      const object = newObject();
      const upload = { ...object, UploadId: (await s3.createMultipartUpload(object)).UploadId };
      const { ETag } = await s3.uploadPart({ ...upload, PartNumber: 1, Body: 'abc' });
      vi.stubEnv(variable, 'true');
      onTestFinished(() => vi.unstubAllEnvs());
      const events = [];
      const front = await startAnother({
        upstream: endpoint,
        onObjectCreated: (event) => events.push(event),
      });
      const client = s3Client(front.endpoint, { useFipsEndpoint: false, useDualstackEndpoint: false });

      await client.completeMultipartUpload({
        ...upload,
        MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] },
      });

      expect(events).toMatchObject([{ key: object.Key, size: 3 }]);
    },
  );
});
