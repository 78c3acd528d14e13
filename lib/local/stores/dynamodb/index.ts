import { join } from 'node:path';
import { syncFolder } from '../../disk.ts';
import { openDatabase } from '../database.ts';
import type { StoreOptions } from '../options.ts';
import { serveStore } from '../server.ts';
import { embeddedStream } from './embeddedStream.ts';
import { expireItems } from './expiry.ts';
import { tableHandler } from './handler.ts';
import { type Deliver, followStream, type StreamReader } from './streamReader.ts';
import { upstreamStream } from './upstreamStream.ts';

export interface TableStore {
  endpoint: string;
  /** One TTL sweep. Another server sweeps when it chooses, so there this does nothing. */
  expireItems: () => Promise<void>;
  /** Delivers the table's stream in order and at least once, across restarts too. */
  readStream: (tableName: string, deliver: Deliver) => StreamReader;
  close: () => Promise<void>;
}

/** Starts a DynamoDB on loopback. Tables, TTL and streams are set up through its API. */
export async function startTableStore(options: StoreOptions): Promise<TableStore> {
  const { dataDir, upstream, region, now, sync = true, log = console.log } = options;
  const readers: ReturnType<typeof followStream>[] = [];
  const wakeReaders = (): void => readers.forEach((reader) => reader.wake());
  const database = await openDatabase(join(dataDir, 'dynamodb'), sync, { log, onChange: wakeReaders });
  if (sync) await syncFolder(dataDir);
  const context = { database, region, now };
  const server = upstream
    ? { endpoint: upstream, close: () => Promise.resolve() }
    : await serveStore(tableHandler(context, options));

  return {
    endpoint: server.endpoint,
    expireItems: () => (upstream ? Promise.resolve() : expireItems(context)),
    readStream(tableName, deliver) {
      const source = upstream
        ? upstreamStream(database, tableName, upstream, options)
        : embeddedStream(database, tableName);
      const reader = followStream(source, deliver);
      readers.push(reader);
      return reader;
    },
    async close() {
      await Promise.all(readers.map((reader) => reader.stop()));
      await server.close();
      await database.close();
    },
  };
}
