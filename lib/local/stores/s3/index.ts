import { join } from 'node:path';
import { syncFolder } from '../../disk.ts';
import { openDatabase } from '../database.ts';
import { serveStore, type StoreServer } from '../server.ts';
import { openBlobs } from './blobs.ts';
import { objectHandler } from './handler.ts';
import type { ObjectStoreOptions } from './model.ts';
import { startPassThrough } from './passThrough.ts';

/** Starts a path-style S3 on loopback. Buckets and their CORS rules are set up through its API. */
export async function startObjectStore(options: ObjectStoreOptions): Promise<StoreServer> {
  const { dataDir, upstream, now, onObjectCreated, sync = true, log = console.log } = options;
  if (upstream) return startPassThrough(upstream, options);

  const database = await openDatabase(join(dataDir, 's3', 'index'), sync, { log });
  const blobs = await openBlobs(join(dataDir, 's3', 'blobs'), database, sync, log);
  if (sync) await Promise.all([join(dataDir, 's3'), dataDir].map(syncFolder));
  const handler = objectHandler({ database, blobs, now, onObjectCreated }, options);
  const server = await serveStore(handler, options).catch(async (error: unknown) => {
    await database.close();
    throw error;
  });
  return { endpoint: server.endpoint, close: () => server.close().then(database.close) };
}
