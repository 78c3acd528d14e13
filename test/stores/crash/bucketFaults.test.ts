import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startObjectStore } from '../../../lib/local/stores/s3/index.ts';
import { credentials, range, refusal, region, s3Client } from '../support.ts';
import { canInject, COMMIT_FAULTS, ERRORS, failCalls, LATER_WRITES } from './diskFaults.ts';
import { limitFileSize, newFolder, newLog } from './diskFaults.ts';

const Bucket = 'faults';
const object = { Bucket, Key: 'key' };
const NEW_CONTENT = 'new'.repeat(2000);

async function start(dataDir) {
  const { log, levels } = newLog();
  const options = { dataDir, credentials, region, now: Date.now, log, onObjectCreated() {} };
  const store = await startObjectStore(options);
  onTestFinished(store.close);
  // Without a logger, the SDK warns on the console of each streamed upload that fails.
  const s3 = s3Client(store.endpoint, { logger: { debug() {}, info() {}, warn() {}, error() {} } });
  const blobFolder = join(dataDir, 's3', 'blobs');
  return {
    s3,
    levels,
    blobFolder,
    indexFolder: join(dataDir, 's3', 'index'),
    files: () => readdirSync(blobFolder).map((name) => join(blobFolder, name)),
    read: async (Key) => (await s3.getObject({ Bucket, Key })).Body.transformToString(),
    restart: () => store.close().then(() => start(dataDir)),
  };
}

/** It holds an object, and an upload of one part to the same key. */
async function newBucket() {
  const bucket = await start(await newFolder());
  await bucket.s3.createBucket({ Bucket });
  await bucket.s3.putObject({ ...object, Body: 'old' });
  const upload = { ...object, UploadId: (await bucket.s3.createMultipartUpload(object)).UploadId };
  const { ETag } = await bucket.s3.uploadPart({ ...upload, PartNumber: 1, Body: 'part' });
  return { ...bucket, upload, parts: { Parts: [{ PartNumber: 1, ETag }] } };
}

/** Calls `begin` with the upload's file once that exists, and only then sends the bytes. */
async function sendBody(bucket, send, begin) {
  const before = bucket.files();
  const Body = new PassThrough();
  const sending = send({ Body, ContentLength: NEW_CONTENT.length });
  Body.write(NEW_CONTENT.slice(0, 1));
  await vi.waitUntil(() => bucket.files().length > before.length, { interval: 5, timeout: 10_000 });
  await begin(bucket.files().find((file) => !before.includes(file)));
  Body.end(NEW_CONTENT.slice(1));
  return sending;
}

const BEFORE = { object: 'old', parts: ['part'] };

/** Each calls `begin` at the moment for the fault, and leaves `after` if it lands. */
const UPLOADS = [
  {
    kind: 'a put',
    run: (bucket, begin) => sendBody(bucket, (body) => bucket.s3.putObject({ ...object, ...body }), begin),
    after: { object: NEW_CONTENT, parts: ['part'] },
  },
  {
    kind: 'a part',
    run: (bucket, begin) =>
      sendBody(bucket, (body) => bucket.s3.uploadPart({ ...bucket.upload, PartNumber: 1, ...body }), begin),
    after: { object: 'old', parts: [NEW_CONTENT] },
  },
];

const [PUT] = UPLOADS;

const WRITES = [
  ...UPLOADS,
  {
    kind: 'the start of a put',
    run: ({ s3 }, begin) => begin().then(() => s3.putObject({ ...object, Body: NEW_CONTENT })),
    after: BEFORE,
  },
  {
    kind: 'a completion',
    run: ({ s3, upload, parts }, begin) =>
      begin().then(() => s3.completeMultipartUpload({ ...upload, MultipartUpload: parts })),
    after: { object: 'part', parts: [] },
  },
  {
    kind: 'an abort',
    run: ({ s3, upload }, begin) => begin().then(() => s3.abortMultipartUpload(upload)),
    after: { object: 'old', parts: [] },
  },
  {
    kind: 'a deletion',
    run: ({ s3 }, begin) => begin().then(() => s3.deleteObject(object)),
    after: { object: undefined, parts: ['part'] },
  },
];

/** Runs a write that must fail, and gives the cure for its fault. */
async function failWrite(bucket, run, inject) {
  let cure;
  const error = await refusal(run(bucket, async (file) => void (cure = await inject(file))));
  expect(error).toMatchObject({ name: 'InternalError', $metadata: { httpStatusCode: 500 } });
  expect(await bucket.read(object.Key)).toBe('old');
  return cure;
}

/** Writes more, restarts, and checks every byte and that no file is left over. */
async function expectAfterRestart(bucket, expected) {
  const Metadata = { padding: LATER_WRITES.padding };
  for (const Key of LATER_WRITES.keys) await bucket.s3.putObject({ Bucket, Key, Body: Key, Metadata });
  const filesBefore = bucket.files();
  const { s3, read, files } = await bucket.restart();

  expect(await Promise.all(LATER_WRITES.keys.map(read))).toEqual(LATER_WRITES.keys);
  const readObject = () => read(object.Key).catch((error) => void expect(error.name).toBe('NoSuchKey'));
  const found = { object: await readObject(), parts: [] };
  const filesAfter = files();
  for (const { UploadId } of (await s3.listMultipartUploads({ Bucket })).Uploads ?? []) {
    const { Parts } = await s3.listParts({ ...object, UploadId });
    await s3.completeMultipartUpload({ ...object, UploadId, MultipartUpload: { Parts } });
    found.parts.push(await readObject());
  }
  expect(found).toEqual(expected);
  const contents = [...LATER_WRITES.keys, expected.object, ...expected.parts].filter(Boolean);
  expect(filesAfter).toHaveLength(contents.length);
  expect(filesBefore).toEqual(filesAfter);
}

const FILE_FAULTS = [
  ...ERRORS.flatMap((error) => [
    { name: `${error} on write`, inject: (file) => failCalls('write,writev', error, [file]) },
    { name: `${error} on sync`, inject: (file) => failCalls('fsync', error, [file]) },
    {
      name: `${error} on its folder's sync`,
      inject: (file) => failCalls('fsync', error, [join(file, '..')]),
    },
  ]),
  { name: 'a short write', inject: () => limitFileSize(NEW_CONTENT.length - 1) },
];

describe.skipIf(!canInject)('the bucket', () => {
  describe.each(COMMIT_FAULTS)('whose index meets $name', ({ inject, lands }) => {
    it.each(WRITES)('in $kind serves reads, then keeps what it acknowledges', async ({ run, after }) => {
      const bucket = await newBucket();

      const cure = await failWrite(bucket, run, () => inject(bucket.indexFolder));
      await cure();

      await expectAfterRestart(bucket, lands ? after : BEFORE);
      expect(bucket.levels()).toEqual(['ERROR', 'INFO']);
    });
  });

  it.each(COMMIT_FAULTS)(
    'is whole when restarted straight after $name in a put',
    async ({ inject, lands }) => {
      const bucket = await newBucket();
      const cure = await failWrite(bucket, PUT.run, () => inject(bucket.indexFolder));
      await cure();

      await expectAfterRestart(await bucket.restart(), lands ? PUT.after : BEFORE);
    },
  );

  describe.each(FILE_FAULTS)('whose new file meets $name', ({ inject }) => {
    it.each(UPLOADS)('in $kind gives its room back, and says so in the log', async ({ run }) => {
      const bucket = await newBucket();
      const before = bucket.files();

      const cure = await failWrite(bucket, run, inject);
      expect(bucket.files()).toEqual(before);
      await cure();

      await expectAfterRestart(bucket, BEFORE);
      expect(bucket.levels()).toEqual(['ERROR']);
    });
  });

  it('gives back the room of an upload that its index cannot take, without waiting to recover', async () => {
    const bucket = await newBucket();
    const before = bucket.files();

    await failWrite(bucket, PUT.run, async () => {
      await COMMIT_FAULTS[0].inject(bucket.indexFolder);
      await refusal(bucket.s3.deleteObject(object));
    });

    expect(bucket.files()).toEqual(before);
  });

  it('answers every download that arrives while it recovers', async () => {
    const bucket = await newBucket();
    const cure = await failWrite(bucket, PUT.run, () => COMMIT_FAULTS[0].inject(bucket.indexFolder));
    await cure();

    const reader = async () => {
      while (!bucket.levels().includes('INFO')) expect(await bucket.read(object.Key)).toBe('old');
    };
    await Promise.all([
      ...range(8).map(reader),
      bucket.s3.putObject({ Bucket, Key: 'later', Body: 'later' }),
    ]);
  });

  it.each(ERRORS)('acknowledges a put although deleting the old file meets %s', async (error) => {
    const bucket = await newBucket();
    const cure = await failCalls('/^unlink', error, bucket.files());

    await bucket.s3.putObject({ ...object, Body: NEW_CONTENT });
    await cure();

    await expectAfterRestart(bucket, PUT.after);
    expect(bucket.levels()).toEqual(['ERROR']);
  });
});
