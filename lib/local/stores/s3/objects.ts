import type { IncomingMessage } from 'node:http';
import type { Reader } from '../database.ts';
import { checkedBody } from './body.ts';
import { S3Error } from './errors.ts';
import { type Call, keys, type Operation, quoted, type StoredObject, unquoted } from './model.ts';

/** Kept from the upload, and open to a `response-*` override on the download. */
const CONTENT_HEADERS = [
  'cache-control',
  'content-disposition',
  'content-encoding',
  'content-language',
  'content-type',
  'expires',
];

export const findObject = (reader: Reader, { bucket, key }: Call): StoredObject | undefined =>
  reader.get(keys.object(bucket, key)) as StoredObject | undefined;

/** Gives the object that a write would replace, unless `If-None-Match` forbids that. */
export function objectToReplace(reader: Reader, call: Call): StoredObject | undefined {
  const condition = call.request.headers['if-none-match'];
  if (condition !== undefined && condition !== '*') {
    throw new S3Error('NotImplemented', 'A write takes only * for If-None-Match');
  }
  const existing = findObject(reader, call);
  if (condition && existing) throw new S3Error('PreconditionFailed', 'The key already has an object');
  return existing;
}

export function headersToKeep({ headers }: IncomingMessage): Record<string, string> {
  const kept = Object.entries(headers)
    .filter(([name]) => CONTENT_HEADERS.includes(name) || name.startsWith('x-amz-meta-'))
    .map(([name, value]) => [name, String(value)] as const);
  return { 'content-type': 'binary/octet-stream', ...Object.fromEntries(kept) };
}

export const putObject: Operation = async (call) => {
  const { bucket, key } = call;
  // Asking now spares a doomed transfer; the answer that counts is the one inside the commit.
  objectToReplace(call.database, call);
  const { size, md5 } = await call.blobs.add(checkedBody(call), (blob, batch, release) => {
    release(objectToReplace(batch, call)?.blobs ?? []);
    batch.put(keys.object(bucket, key), {
      key,
      size: blob.size,
      eTag: blob.md5,
      modifiedAtMs: call.now(),
      headers: headersToKeep(call.request),
      blobs: [blob],
    } satisfies StoredObject);
  });
  call.onObjectCreated({ bucket, key, size, eTag: md5, eventName: 'ObjectCreated:Put' });
  call.response.setHeader('etag', quoted(md5)).end();
};

export const deleteObject: Operation = async (call) => {
  await call.blobs.change((batch, release) => {
    release(findObject(batch, call)?.blobs ?? []);
    batch.delete(keys.object(call.bucket, call.key));
  });
  call.response.writeHead(204).end();
};

/** Answers HEAD as well. Nothing is awaited before `send`, so the blobs cannot be deleted in between. */
export const getObject: Operation = async (call) => {
  const { request, response } = call;
  const overrides = responseOverrides(call.query);
  const object = findObject(call.database, call);
  if (!object) throw new S3Error('NoSuchKey', 'The key does not exist');

  const isListed = (tags: string): boolean =>
    tags.split(',').some((tag) => ['*', object.eTag].includes(unquoted(tag.trim())));
  if (!isListed(request.headers['if-match'] ?? '*')) {
    throw new S3Error('PreconditionFailed', 'The object does not match If-Match');
  }
  const validators = {
    etag: quoted(object.eTag),
    'last-modified': new Date(object.modifiedAtMs).toUTCString(),
  };
  if (isListed(request.headers['if-none-match'] ?? '')) {
    response.writeHead(304, validators).end();
    return;
  }

  const range = parseRange(request.headers.range ?? '', object.size);
  const { start, end } = range ?? { start: 0, end: object.size };
  response.writeHead(range ? 206 : 200, {
    ...object.headers,
    ...overrides,
    ...validators,
    'accept-ranges': 'bytes',
    'content-length': end - start,
    ...(range && { 'content-range': `bytes ${start}-${end - 1}/${object.size}` }),
  });
  if (request.method === 'HEAD') response.end();
  else await call.blobs.send(object.blobs, start, end, response);
};

function responseOverrides(query: URLSearchParams): Record<string, string> {
  const overrides: Record<string, string> = {};
  for (const name of CONTENT_HEADERS) {
    const value = query.get(`response-${name}`);
    if (value === null) continue;
    if (/[^\t\x20-\x7e\x80-\xff]/.test(value)) {
      throw new S3Error('InvalidArgument', `response-${name} cannot be represented in ISO-8859-1`);
    }
    overrides[name] = value;
  }
  return overrides;
}

/** S3 ignores a Range that it cannot parse, a list of ranges included. `end` is exclusive. */
function parseRange(header: string, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if ((!first && !last) || (first && last && Number(first) > Number(last))) return undefined;
  const start = first ? Number(first) : Math.max(size - Number(last), 0);
  if (start >= size) throw new S3Error('InvalidRange', 'The range is not satisfiable');
  return { start, end: first && last ? Math.min(Number(last) + 1, size) : size };
}
