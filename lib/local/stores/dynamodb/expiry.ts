import type { UpdateTimeToLiveInput } from '@aws-sdk/client-dynamodb';
import db from 'dynalite/db/index.js';
import { sortable, startingWith } from '../database.ts';
import { applyChange, expiryEntry, type ExpiryEntry } from './changes.ts';
import { type Context, findTable, invalid, type Item, keys, type Operation, type Table } from './model.ts';
import { forgetOldTokens } from './transactions.ts';

/** DynamoDB takes a time further back than this for a mistake, and leaves the item alone. */
const MAX_AGE_SECONDS = 5 * 365 * 24 * 3600;
export const TTL_SERVICE = { type: 'Service', principalId: 'dynamodb.amazonaws.com' };

type TimeToLiveInput = Partial<UpdateTimeToLiveInput>;

export const describeTimeToLive: Operation = ({ database }, { TableName = '' }: TimeToLiveInput) => {
  const { ttlAttribute } = findTable(database, TableName);
  const TimeToLiveStatus = ttlAttribute ? 'ENABLED' : 'DISABLED';
  return { TimeToLiveDescription: { TimeToLiveStatus, AttributeName: ttlAttribute } };
};

export const updateTimeToLive: Operation = async ({ database }, input: TimeToLiveInput) => {
  const { TableName = '', TimeToLiveSpecification } = input;
  const { Enabled, AttributeName } = TimeToLiveSpecification ?? {};
  if (!Enabled || !AttributeName)
    throw invalid('The embedded table can only enable TTL, on a named attribute');

  const table = await database.write((batch) => {
    const before = findTable(batch, TableName);
    if (before.ttlAttribute) throw invalid('TimeToLive is already enabled');
    const after = { ...before, ttlAttribute: AttributeName };
    batch.put(keys.table(TableName), after);
    return after;
  });
  for await (const item of database.values<Item>(startingWith(keys.item(table, '')))) {
    const entry = expiryEntry(table, db.createKey(item, table), item);
    if (entry) await database.write((batch) => batch.put(keys.expiry(table, entry.entryKey), entry));
  }
  return { TimeToLiveSpecification };
};

/** One TTL sweep. It reads an index of expiry times, so its cost follows what is due. */
export async function expireItems(context: Context): Promise<void> {
  const { database } = context;
  const nowSeconds = Math.floor(context.now() / 1000);
  for (const table of await database.list<Table>(startingWith(keys.table('')))) {
    const due = await database.list<ExpiryEntry>({
      gte: keys.expiry(table, sortable(Math.max(0, nowSeconds - MAX_AGE_SECONDS))),
      lt: keys.expiry(table, sortable(nowSeconds + 1)),
    });
    await Promise.all(due.map((entry) => expireItem(context, table, entry)));
  }
  await forgetOldTokens(context);
}

function expireItem(context: Context, table: Table, { entryKey, itemKey }: ExpiryEntry): Promise<void> {
  return context.database.write((batch) => {
    const oldItem = batch.get(keys.item(table, itemKey)) as Item | undefined;
    batch.delete(keys.expiry(table, entryKey));
    // The item may have been given more time since the index was read.
    if (expiryEntry(table, itemKey, oldItem)?.entryKey !== entryKey) return;
    applyChange(context, batch, { table, itemKey, oldItem, userIdentity: TTL_SERVICE });
  });
}
