import { createHash, randomBytes } from 'node:crypto';
import { z } from 'zod/mini';
import type { Reader } from '../database.ts';
import type { Blob } from './blobs.ts';
import { checkedBody } from './body.ts';
import { S3Error } from './errors.ts';
import { type Call, keys, type Operation, quoted, type StoredObject, unquoted } from './model.ts';
import { findObject, headersToKeep, objectToReplace } from './objects.ts';
import { readXml, repeated, sendXml } from './xml.ts';

const MIN_PART_BYTES = 5 * 1024 * 1024;
const MAX_PART_NUMBER = 10_000;

interface Part extends Blob {
  modifiedAtMs: number;
}

export interface Upload {
  key: string;
  uploadId: string;
  initiatedAtMs: number;
  headers: Record<string, string>;
  wasKeyTaken: boolean;
  parts: Record<number, Part>;
}

const NamedPart = z.object({ PartNumber: z.coerce.number(), ETag: z.string() });
const CompleteRequest = z.object({ CompleteMultipartUpload: z.object({ Part: repeated(NamedPart) }) });
type NamedPart = z.output<typeof NamedPart>;

const uploadKey = ({ bucket, key, query }: Call): string =>
  keys.upload(bucket, key, query.get('uploadId') ?? '');

export function findUpload(reader: Reader, call: Call): Upload {
  const upload = reader.get(uploadKey(call)) as Upload | undefined;
  if (!upload) throw new S3Error('NoSuchUpload', 'The upload does not exist, or was completed or aborted');
  return upload;
}

export const createMultipartUpload: Operation = async (call) => {
  const { bucket, key } = call;
  const uploadId = randomBytes(24).toString('hex');
  await call.database.write((batch) => {
    batch.put(keys.upload(bucket, key, uploadId), {
      key,
      uploadId,
      initiatedAtMs: call.now(),
      headers: headersToKeep(call.request),
      wasKeyTaken: findObject(batch, call) !== undefined,
      parts: {},
    } satisfies Upload);
  });
  sendXml(call.response, 'InitiateMultipartUploadResult', { Bucket: bucket, Key: key, UploadId: uploadId });
};

export const uploadPart: Operation = async (call) => {
  const partNumber = Number(call.query.get('partNumber'));
  if (!Number.isInteger(partNumber) || partNumber < 1 || partNumber > MAX_PART_NUMBER) {
    throw new S3Error('InvalidArgument', `A part number is a whole number from 1 to ${MAX_PART_NUMBER}`);
  }
  findUpload(call.database, call);
  const { md5 } = await call.blobs.add(checkedBody(call), (blob, batch, release) => {
    const upload = findUpload(batch, call);
    const replaced = upload.parts[partNumber];
    if (replaced) release([replaced]);
    upload.parts[partNumber] = { ...blob, modifiedAtMs: call.now() };
    batch.put(uploadKey(call), upload);
  });
  call.response.setHeader('etag', quoted(md5)).end();
};

export const abortMultipartUpload: Operation = async (call) => {
  await call.blobs.change((batch, release) => {
    release(Object.values(findUpload(batch, call).parts));
    batch.delete(uploadKey(call));
  });
  call.response.writeHead(204).end();
};

export const completeMultipartUpload: Operation = async (call) => {
  const { bucket, key } = call;
  const named = (await readXml(call, CompleteRequest)).CompleteMultipartUpload.Part;
  if (named.length === 0) throw new S3Error('MalformedXML', 'At least one part must be named');
  const eTag = multipartETag(named);

  const created = await call.blobs.change((batch, release) => {
    const existing = findObject(batch, call);
    const isRepeat = existing?.uploadId === call.query.get('uploadId') && existing.eTag === eTag;
    if (isRepeat) return undefined;

    const { uploadId, headers, parts, wasKeyTaken } = findUpload(batch, call);
    release(objectToReplace(batch, call)?.blobs ?? []);
    if (wasKeyTaken && call.request.headers['if-none-match']) {
      throw new S3Error('ConditionalRequestConflict', 'The key was deleted during the upload; start again');
    }
    const blobs = chooseParts(parts, named);
    const size = blobs.reduce((sum, part) => sum + part.size, 0);
    if (Number(call.request.headers['x-amz-mp-object-size'] ?? size) !== size) {
      throw new S3Error('InvalidRequest', `x-amz-mp-object-size is not the parts' total of ${size}`);
    }

    const object: StoredObject = { key, size, eTag, modifiedAtMs: call.now(), headers, blobs, uploadId };
    batch.put(keys.object(bucket, key), object);
    batch.delete(uploadKey(call));
    release(Object.values(parts).filter((part) => !blobs.includes(part)));
    return object;
  });

  if (created) {
    const eventName = 'ObjectCreated:CompleteMultipartUpload';
    call.onObjectCreated({ bucket, key, size: created.size, eTag, eventName });
  }
  sendXml(call.response, 'CompleteMultipartUploadResult', { Bucket: bucket, Key: key, ETag: quoted(eTag) });
};

/** Like S3, this accepts gaps in the part numbers. */
function chooseParts(uploaded: Upload['parts'], named: NamedPart[]): Part[] {
  if (named.some(({ PartNumber }, index) => PartNumber <= (named[index - 1]?.PartNumber ?? -Infinity))) {
    throw new S3Error('InvalidPartOrder', 'The parts must be in ascending order');
  }
  const parts = named.map(({ PartNumber, ETag }) => {
    const part = uploaded[PartNumber];
    if (part?.md5 === unquoted(ETag)) return part;
    throw new S3Error('InvalidPart', `Part ${PartNumber} is missing or has another ETag`);
  });
  if (parts.slice(0, -1).some(({ size }) => size < MIN_PART_BYTES)) {
    throw new S3Error('EntityTooSmall', `Every part but the last needs ${MIN_PART_BYTES} bytes or more`);
  }
  return parts;
}

function multipartETag(parts: NamedPart[]): string {
  const hash = createHash('md5');
  for (const { ETag } of parts) hash.update(Buffer.from(unquoted(ETag), 'hex'));
  return `${hash.digest('hex')}-${parts.length}`;
}
