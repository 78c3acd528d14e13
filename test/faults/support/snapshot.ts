import { isDeepStrictEqual } from 'node:util';
import {
  AbortMultipartUploadCommand,
  CreateMultipartUploadCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  PutObjectCommand,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { TransactWriteCommand } from '@aws-sdk/lib-dynamodb';

const WRITES_PER_TRANSACTION = 100;

const idOf = ({ pk, sk }) => `${pk} ${sk}`;

export async function readObject({ clients, bucketName: Bucket }, Key) {
  const { Body } = await clients.s3.send(new GetObjectCommand({ Bucket, Key }));
  return Buffer.from(await Body.transformToByteArray());
}

/**
 * All that a stack holds, as plain JSON with bytes in base64. S3 gives no part back, so `sentParts`
 * tells them: `{ [uploadId]: { [partNumber]: text } }`.
 */
export async function takeSnapshot(stack, sentParts = {}) {
  await stack.settle();
  const items = (await stack.scanTable()).sort((a, b) => (idOf(a) < idOf(b) ? -1 : 1));
  const objects = {};
  for (const { key } of await stack.listObjects())
    objects[key] = (await readObject(stack, key)).toString('base64');
  const multiparts = (await stack.listMultipartUploads()).map(({ key, uploadId }) => ({
    key,
    id: uploadId,
    parts: sentParts[key.split('/').at(-1)] ?? {},
  }));
  return { nowMs: Math.round(stack.now()), items, objects, multiparts };
}

async function restoreObjects(stack, objects) {
  const { s3 } = stack.clients;
  const Bucket = stack.bucketName;
  const present = (await stack.listObjects()).map(({ key }) => key);
  const extra = present.filter((key) => !(key in objects));
  const missing = Object.keys(objects).filter((key) => !present.includes(key));
  await Promise.all([
    ...extra.map((Key) => s3.send(new DeleteObjectCommand({ Bucket, Key }))),
    ...missing.map((Key) =>
      s3.send(new PutObjectCommand({ Bucket, Key, Body: Buffer.from(objects[Key], 'base64') })),
    ),
  ]);
}

/** S3 picks the ids, so this gives the new one for each old one. */
async function restoreMultiparts(stack, multiparts) {
  const { s3 } = stack.clients;
  const Bucket = stack.bucketName;
  for (const { key: Key, uploadId: UploadId } of await stack.listMultipartUploads())
    await s3.send(new AbortMultipartUploadCommand({ Bucket, Key, UploadId }));
  const newIds = new Map();
  for (const { key: Key, id, parts } of multiparts) {
    const { UploadId } = await s3.send(new CreateMultipartUploadCommand({ Bucket, Key }));
    for (const [number, Body] of Object.entries(parts))
      await s3.send(new UploadPartCommand({ Bucket, Key, UploadId, PartNumber: Number(number), Body }));
    newIds.set(id, UploadId);
  }
  return newIds;
}

async function restoreItems(stack, items) {
  const TableName = stack.tableName;
  const present = new Map((await stack.scanTable()).map((item) => [idOf(item), item]));
  const wanted = new Set(items.map(idOf));
  const writes = [
    ...items
      .filter((item) => !isDeepStrictEqual(item, present.get(idOf(item))))
      .map((Item) => ({ Put: { TableName, Item } })),
    ...[...present.values()]
      .filter((item) => !wanted.has(idOf(item)))
      .map(({ pk, sk }) => ({ Delete: { TableName, Key: { pk, sk } } })),
  ];
  while (writes.length > 0) {
    const TransactItems = writes.splice(0, WRITES_PER_TRANSACTION);
    await stack.clients.documents.send(new TransactWriteCommand({ TransactItems }));
  }
}

/** Puts the table, the bucket and the clock back. No function hears of it. */
export async function restoreSnapshot(stack, { nowMs, items, objects, multiparts }) {
  await stack.settle();
  stack.events.drop();
  stack.events.held.length = 0;
  stack.advanceClock(nowMs - stack.now());
  await restoreObjects(stack, objects);
  const newIds = await restoreMultiparts(stack, multiparts);
  const renamed = (_key, value) => newIds.get(value) ?? value;
  await restoreItems(stack, JSON.parse(JSON.stringify(items), renamed));
  await stack.settle();
  await stack.events.release();
}
