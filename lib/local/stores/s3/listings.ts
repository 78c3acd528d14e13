import { type Database, LAST_CHARACTER } from '../database.ts';
import { S3Error } from './errors.ts';
import { keys, type Operation, quoted, type StoredObject } from './model.ts';
import { findUpload, type Upload } from './multipart.ts';
import { sendXml } from './xml.ts';

const MAX_PAGE_SIZE = 1000;

const isoTime = (timeMs: number): string => new Date(timeMs).toISOString();

export const listObjects: Operation = async ({ database, bucket, query, response }) => {
  const token = query.get('continuation-token');
  const after = token ? Buffer.from(token, 'base64url').toString() : (query.get('start-after') ?? '');
  const { page, last } = await readPage<StoredObject>(database, {
    prefix: keys.object(bucket, query.get('prefix') ?? ''),
    after: keys.object(bucket, after),
    size: pageSize(query, 'max-keys'),
  });
  sendXml(response, 'ListBucketResult', {
    KeyCount: page.length,
    IsTruncated: last !== undefined,
    NextContinuationToken: last && Buffer.from(last.key).toString('base64url'),
    Contents: page.map((object) => ({
      Key: object.key,
      Size: object.size,
      ETag: quoted(object.eTag),
      LastModified: isoTime(object.modifiedAtMs),
    })),
  });
};

export const listMultipartUploads: Operation = async ({ database, bucket, query, response }) => {
  const afterId = query.get('upload-id-marker') ?? LAST_CHARACTER;
  const { page, last } = await readPage<Upload>(database, {
    prefix: keys.uploads(bucket, query.get('prefix') ?? ''),
    after: keys.upload(bucket, query.get('key-marker') ?? '', afterId),
    size: pageSize(query, 'max-uploads'),
  });
  sendXml(response, 'ListMultipartUploadsResult', {
    IsTruncated: last !== undefined,
    NextKeyMarker: last?.key,
    NextUploadIdMarker: last?.uploadId,
    Upload: page.map((upload) => ({
      Key: upload.key,
      UploadId: upload.uploadId,
      Initiated: isoTime(upload.initiatedAtMs),
    })),
  });
};

export const listParts: Operation = (call) => {
  const { parts } = findUpload(call.database, call);
  const size = pageSize(call.query, 'max-parts');
  const after = Number(call.query.get('part-number-marker'));
  const remaining = Object.entries(parts).filter(([partNumber]) => Number(partNumber) > after);
  const page = remaining.slice(0, size);
  sendXml(call.response, 'ListPartsResult', {
    IsTruncated: remaining.length > size,
    NextPartNumberMarker: page.at(-1)?.[0] ?? 0,
    Part: page.map(([partNumber, part]) => ({
      PartNumber: partNumber,
      Size: part.size,
      ETag: quoted(part.md5),
      LastModified: isoTime(part.modifiedAtMs),
    })),
  });
};

function pageSize(query: URLSearchParams, name: string): number {
  const value = query.get(name) ?? String(MAX_PAGE_SIZE);
  if (!/^\d+$/.test(value)) throw new S3Error('InvalidArgument', `${name} must be a whole number`);
  return Math.min(Number(value), MAX_PAGE_SIZE);
}

/** `last` is set only when more follow. */
async function readPage<Value>(
  database: Database,
  { prefix, after, size }: { prefix: string; after: string; size: number },
): Promise<{ page: Value[]; last?: Value }> {
  const start = Buffer.from(after).compare(Buffer.from(prefix)) < 0 ? { gte: prefix } : { gt: after };
  const found = await database.list<Value>({ ...start, lt: prefix + LAST_CHARACTER, limit: size + 1 });
  const page = found.slice(0, size);
  return { page, last: found.length > size ? page.at(-1) : undefined };
}
