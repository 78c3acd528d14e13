import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Database, recordKey } from '../database.ts';
import type { StoreOptions } from '../options.ts';
import type { StoreAddress } from '../server.ts';
import { splitUrl } from '../signature.ts';
import type { Blob, Blobs } from './blobs.ts';
import { S3Error } from './errors.ts';

export interface ObjectCreated {
  bucket: string;
  key: string;
  size: number;
  /** Without quotes, as in S3's events. */
  eTag: string;
  eventName: 'ObjectCreated:Put' | 'ObjectCreated:CompleteMultipartUpload';
}

export interface StoredObject {
  key: string;
  size: number;
  eTag: string;
  modifiedAtMs: number;
  /** Content-Type and the like, as they were uploaded. */
  headers: Record<string, string>;
  /** The content, in order. A multipart object keeps its parts' files, so completing moves no bytes. */
  blobs: Blob[];
  uploadId?: string;
}

export interface ObjectStoreOptions extends StoreOptions, StoreAddress {
  /** Called once the object is stored, and before its writer is answered. */
  onObjectCreated: (event: ObjectCreated) => void;
}

export interface Context extends Pick<ObjectStoreOptions, 'now' | 'onObjectCreated'> {
  database: Database;
  blobs: Blobs;
}

export interface Target {
  bucket: string;
  /** Empty in a request to the bucket itself. */
  key: string;
  query: URLSearchParams;
}

export interface Call extends Context, Target {
  request: IncomingMessage;
  response: ServerResponse;
}

export type Operation = (call: Call) => void | Promise<void>;

export const keys = {
  bucket: (bucket: string): string => recordKey('bucket', bucket),
  object: (bucket: string, key: string): string => recordKey('object', bucket, key),
  uploads: (bucket: string, keyPrefix: string): string => recordKey('upload', bucket, keyPrefix),
  upload: (bucket: string, key: string, uploadId: string): string =>
    recordKey('upload', bucket, key, uploadId),
};

export function targetOf(request: IncomingMessage): Target {
  const { path, query } = splitUrl(request);
  const [, bucket = '', ...segments] = path.split('/');
  try {
    return { bucket, key: decodeURIComponent(segments.join('/')), query };
  } catch {
    throw new S3Error('InvalidURI', 'The path is not percent-encoded UTF-8');
  }
}

export const quoted = (eTag: string): string => `"${eTag}"`;
export const unquoted = (eTag: string): string => eTag.replaceAll('"', '');
