import type { DynamoDBRecord } from 'aws-lambda';
import type { Database } from '../database.ts';
import { findTable, keys } from './model.ts';
import type { StreamSource } from './streamReader.ts';

const BATCH_SIZE = 100;

/** Records stay on disk until they are acknowledged, so a table's stream has one reader at a time. */
export function embeddedStream(database: Database, tableName: string): StreamSource {
  // Starting after the last record spares LevelDB a walk over all the deleted ones.
  let lastKey = '';
  let lastClearedKey = '';

  return {
    async next() {
      const table = findTable(database, tableName);
      const prefix = keys.stream(table, '');
      const startAfter = (key: string): string => (key.startsWith(prefix) ? key : prefix);
      const gt = startAfter(lastKey);
      const newest = prefix + ((database.get(keys.lastSequenceNumber(table)) as string | undefined) ?? '');
      const range = { gt, lte: newest, limit: BATCH_SIZE };
      const records = gt === newest ? [] : await database.list<DynamoDBRecord>(range);
      const lte = prefix + (records.at(-1)?.dynamodb?.SequenceNumber ?? '');
      const acknowledge = async (): Promise<void> => {
        // Set first, or a full disk would have these records delivered over and over.
        lastKey = lte;
        // It need not be synced, as a record may be delivered twice.
        await database.clear({ gt: startAfter(lastClearedKey), lte });
        lastClearedKey = lte;
      };
      return records.length > 0 ? { records, acknowledge } : undefined;
    },
  };
}
