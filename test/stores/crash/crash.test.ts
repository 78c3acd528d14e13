import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdir, stat } from 'node:fs/promises';
import { request } from 'node:http';
import { join } from 'node:path';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startTableStore } from '../../../lib/local/stores/dynamodb/index.ts';
import { startObjectStore } from '../../../lib/local/stores/s3/index.ts';
import { credentials, makeFolder, range, region, removeFolder } from '../support.ts';
import { s3Client, tableClients, tableDefinition } from '../support.ts';

const ROUNDS = 2;
const Bucket = 'crash';
const TableName = 'crash';

async function newOptions() {
  const dataDir = await makeFolder();
  onTestFinished(() => removeFolder(dataDir));
  return { dataDir, credentials, region, now: Date.now, onObjectCreated() {} };
}

async function startProcess(options) {
  const child = fork(join(import.meta.dirname, 'serve.ts'), [JSON.stringify(options)], { execArgv: [] });
  const exited = once(child, 'exit');
  const kill = () => (child.kill('SIGKILL'), exited);
  onTestFinished(kill);
  const [endpoints] = await once(child, 'message');
  return { endpoints, kill };
}

/** Runs `work` from eight clients at once, and kills the server in their midst after 40 successes. */
async function killUnderLoad(server, work) {
  let successes = 0;
  const client = async () => {
    for (;;) {
      await work();
      if (++successes === 40) server.kill();
    }
  };
  await Promise.allSettled(range(8).map(client));
  await server.kill();
  expect(successes).toBeGreaterThanOrEqual(40);
}

describe('after SIGKILL', { timeout: 60_000 }, () => {
  it('the table has each transaction whole or not at all, with its index entries and stream', async () => {
    const options = await newOptions();
    const acknowledged = [];
    let nextId = 0;
    for (const round of range(ROUNDS)) {
      const server = await startProcess(options);
      const { dynamoDb, documents } = tableClients(server.endpoints.dynamoDb);
      if (round === 0) await dynamoDb.createTable(tableDefinition(TableName));
      await killUnderLoad(server, async () => {
        const pk = String(nextId++);
        const items = range(5).map((index) => ({ pk, sk: String(index), dueShard: 'all', dueAt: index }));
        await documents.transactWrite({ TransactItems: items.map((Item) => ({ Put: { TableName, Item } })) });
        acknowledged.push(pk);
      });
    }

    const store = await startTableStore(options);
    onTestFinished(store.close);
    const { documents } = tableClients(store.endpoint);
    const scan = async (IndexName) =>
      (await documents.scan({ TableName, IndexName })).Items.map(({ pk }) => pk);
    const streamed = [];
    const collect = async (records) =>
      void streamed.push(...records.map(({ dynamodb }) => dynamodb.Keys.pk.S));
    await store.readStream(TableName, collect).drained();

    const stored = (await scan()).sort();
    const whole = [...new Set([...acknowledged, ...stored])].flatMap((pk) => Array(5).fill(pk)).sort();
    expect(stored).toEqual(whole);
    expect((await scan('due')).sort()).toEqual(whole);
    expect(streamed.sort()).toEqual(whole);
  });

  it('the bucket has each acknowledged object whole, no deleted one, and no stray file', async () => {
    const options = await newOptions();
    const contentOf = (Key) => `${Key};`.repeat(20_000);
    const kept = [];
    const deleted = [];
    let nextId = 0;
    for (const round of range(ROUNDS)) {
      const server = await startProcess(options);
      const s3 = s3Client(server.endpoints.s3);
      if (round === 0) await s3.createBucket({ Bucket });
      await killUnderLoad(server, async () => {
        const id = nextId++;
        const object = { Bucket, Key: String(id) };
        await (id % 2
          ? putInParts(s3, object, contentOf(id))
          : s3.putObject({ ...object, Body: contentOf(id) }));
        if (id % 3 === 0) await s3.deleteObject(object);
        (id % 3 === 0 ? deleted : kept).push(object.Key);
      });
    }

    const store = await startObjectStore(options);
    onTestFinished(store.close);
    const s3 = s3Client(store.endpoint);
    const stored = (await s3.listObjectsV2({ Bucket })).Contents.map(({ Key }) => Key);
    for (const { Key, UploadId } of (await s3.listMultipartUploads({ Bucket })).Uploads ?? []) {
      await s3.abortMultipartUpload({ Bucket, Key, UploadId });
    }

    expect(stored).toEqual(expect.arrayContaining(kept));
    expect(stored.filter((key) => deleted.includes(key))).toEqual([]);
    for (const Key of stored) {
      expect((await (await s3.getObject({ Bucket, Key })).Body.transformToString()) === contentOf(Key)).toBe(
        true,
      );
    }
    expect(await fileSizes(options)).toHaveLength(stored.length);
  });

  it('an object that was being replaced is as it was, and an open upload can be finished', async () => {
    const options = await newOptions();
    const server = await startProcess(options);
    const before = s3Client(server.endpoints.s3);
    const [replaced, resumed] = ['replaced', 'resumed'].map((Key) => ({ Bucket, Key }));
    await before.createBucket({ Bucket });
    await before.putObject({ ...replaced, Body: 'old' });
    const completion = await sendPart(before, resumed, 'part');
    const url = await getSignedUrl(before, new PutObjectCommand(replaced));
    const put = request(url, { method: 'PUT', headers: { 'content-length': 100 } }).on('error', () => {});
    put.write('a'.repeat(50));
    await expect.poll(() => fileSizes(options), { timeout: 20_000 }).toContain(50);

    await server.kill();

    const store = await startObjectStore(options);
    onTestFinished(store.close);
    const after = s3Client(store.endpoint);
    await after.completeMultipartUpload(completion);
    expect(await (await after.getObject(replaced)).Body.transformToString()).toBe('old');
    expect(await (await after.getObject(resumed)).Body.transformToString()).toBe('part');
    expect((await fileSizes(options)).sort()).toEqual([3, 4]);
  });
});

/** Starts an upload of one part, and gives the input that completes it. */
async function sendPart(s3, object, Body) {
  const { UploadId } = await s3.createMultipartUpload(object);
  const { ETag } = await s3.uploadPart({ ...object, UploadId, PartNumber: 1, Body });
  return { ...object, UploadId, MultipartUpload: { Parts: [{ PartNumber: 1, ETag }] } };
}

async function putInParts(s3, object, Body) {
  await s3.completeMultipartUpload(await sendPart(s3, object, Body));
}

async function fileSizes({ dataDir }) {
  const folder = join(dataDir, 's3', 'blobs');
  return Promise.all((await readdir(folder)).map(async (name) => (await stat(join(folder, name))).size));
}
