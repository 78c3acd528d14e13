import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { keptSecret } from '../dataFolder.ts';
import { writeAtomically } from '../disk.ts';
import { provisionBucket, provisionTable } from '../template/provision.ts';
import type { Template } from '../template/resources.ts';
import { dynamoDbClient, s3Client } from './clients.ts';
import { startTableStore, type TableStore } from './dynamodb/index.ts';
import type { Identity } from './options.ts';
import { startObjectStore } from './s3/index.ts';
import type { ObjectStoreOptions } from './s3/model.ts';

export interface Endpoints {
  readonly s3: string;
  readonly dynamodb: string;
}

/** Servers to use in place of the embedded ones, and how to sign in to them. */
export type Upstream = Partial<Endpoints & Identity>;

/** All that a client needs to reach the table and the bucket. */
export interface StorageAccess extends Identity {
  readonly tableName: string;
  readonly bucketName: string;
  readonly endpoints: Endpoints;
}

interface StorageOptions extends Omit<ObjectStoreOptions, keyof Identity | 'upstream' | 'preferredPort'> {
  readonly template: Template;
  readonly name: string;
  readonly upstream: Upstream;
  /** Takes what must be undone at the end, also if starting fails halfway. */
  readonly onClose: (close: () => Promise<void>) => void;
}

/** Starts both stores and creates the template's table and bucket in them. */
export async function startStorage(
  options: StorageOptions,
): Promise<{ access: StorageAccess; tableStore: TableStore }> {
  const { template, dataDir, name, upstream, onClose } = options;
  const region = upstream.region ?? 'us-east-1';
  const credentials = upstream.credentials ?? {
    accessKeyId: 'strata',
    secretAccessKey: await keptSecret(dataDir, 'store-secret'),
  };
  const common = { ...options, credentials, region };

  const tableStore = await startTableStore({ ...common, upstream: upstream.dynamodb });
  onClose(tableStore.close);
  // The last run's port is kept if it is free, so that open pages and signed URLs outlive a restart.
  const portFile = path.join(dataDir, 's3-port');
  const preferredPort = Number(await readFile(portFile, 'utf8').catch(() => 0));
  const objectStore = await startObjectStore({ ...common, upstream: upstream.s3, preferredPort });
  onClose(objectStore.close);
  await writeAtomically(portFile, new URL(objectStore.endpoint).port);

  const endpoints = { s3: objectStore.endpoint, dynamodb: tableStore.endpoint };
  const access = { tableName: name, bucketName: name, credentials, region, endpoints };
  const s3 = s3Client(endpoints.s3, access);
  const dynamodb = dynamoDbClient(endpoints.dynamodb, access);
  try {
    await provisionTable(dynamodb, template, name).catch(explain('table', upstream.dynamodb));
    await provisionBucket(s3, template, name).catch(explain('bucket', upstream.s3));
  } finally {
    s3.destroy();
    dynamodb.destroy();
  }
  return { access, tableStore };
}

const explain =
  (what: string, server = 'the embedded server') =>
  (cause: unknown) => {
    throw new Error(`The ${what} could not be set up on ${server}: ${String(cause)}`, { cause });
  };
