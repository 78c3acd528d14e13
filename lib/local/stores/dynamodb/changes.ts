import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { DynamoDBRecord } from 'aws-lambda';
import db from 'dynalite/db/index.js';
import { sortable, type WriteBatch } from '../database.ts';
import { type Context, type Item, keys, type Table } from './model.ts';

export interface Change {
  table: Table;
  itemKey: string;
  oldItem?: Item;
  newItem?: Item;
  userIdentity?: { type: string; principalId: string };
}

export interface ExpiryEntry {
  entryKey: string;
  itemKey: string;
}

/** Puts an item's change into the batch with all that follows from it: indexes, expiry and stream. */
export function applyChange(context: Context, batch: WriteBatch, change: Change): void {
  const { table, itemKey, oldItem, newItem } = change;
  // dynalite's objects have no prototype, so they would never equal the stored ones.
  if (isDeepStrictEqual(oldItem, oldItem ? structuredClone(newItem) : newItem)) return;

  for (const [key] of recordsOf(table, itemKey, oldItem)) batch.delete(key);
  for (const [key, value] of recordsOf(table, itemKey, newItem)) batch.put(key, value);

  if (!table.LatestStreamArn) return;
  const sequenceNumber = sortable(Number(batch.get(keys.lastSequenceNumber(table)) ?? 0) + 1);
  batch.put(keys.lastSequenceNumber(table), sequenceNumber);
  batch.put(keys.stream(table, sequenceNumber), streamRecord(context, change, sequenceNumber));
}

/** DynamoDB's TTL reads a Number as epoch seconds and ignores every other type. */
export function expiryEntry(table: Table, itemKey: string, item?: Item): ExpiryEntry | undefined {
  const seconds = Number(table.ttlAttribute && item?.[table.ttlAttribute]?.N);
  if (!(seconds > 0 && seconds <= Number.MAX_SAFE_INTEGER)) return undefined;
  return { entryKey: sortable(Math.ceil(seconds)) + itemKey, itemKey };
}

function* recordsOf(table: Table, itemKey: string, item?: Item): Generator<[string, object]> {
  if (!item) return;
  yield [keys.item(table, itemKey), item];
  for (const entry of db.getIndexActions(table.GlobalSecondaryIndexes ?? [], null, item, table).puts) {
    // dynalite tells equal index keys apart by a 24-bit hash, which collides among a few thousand items.
    yield [keys.index(table, entry.index, entry.key + itemKey), entry.item];
  }
  const expiry = expiryEntry(table, itemKey, item);
  if (expiry) yield [keys.expiry(table, expiry.entryKey), expiry];
}

function streamRecord({ now, region }: Context, change: Change, sequenceNumber: string): DynamoDBRecord {
  const { table, oldItem, newItem, userIdentity } = change;
  const viewType = table.StreamSpecification?.StreamViewType ?? '';
  const key = table.KeySchema.map(({ AttributeName: name }) => [name, (newItem ?? oldItem)?.[name]]);
  return {
    eventID: randomUUID().replaceAll('-', ''),
    eventName: !oldItem ? 'INSERT' : newItem ? 'MODIFY' : 'REMOVE',
    eventVersion: '1.1',
    eventSource: 'aws:dynamodb',
    eventSourceARN: table.LatestStreamArn,
    awsRegion: region,
    userIdentity,
    dynamodb: {
      Keys: Object.fromEntries(key) as Item,
      NewImage: viewType.includes('NEW') ? newItem : undefined,
      OldImage: viewType.includes('OLD') ? oldItem : undefined,
      ApproximateCreationDateTime: Math.floor(now() / 1000),
      SequenceNumber: sequenceNumber,
      StreamViewType: viewType as 'NEW_AND_OLD_IMAGES',
    },
  };
}
