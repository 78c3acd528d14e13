import { BatchGetCommand, GetCommand, QueryCommand, ScanCommand } from '@aws-sdk/lib-dynamodb';
import { TABLE } from '../contract/environment.ts';
import type { Entity } from '../model/entity.ts';
import { invalidCursor } from '../rules/paging.ts';
import { dynamoDb, TableName } from './dynamoDb.ts';
import { Conflict, rethrow, retryOnConflict } from './failures.ts';
import { fromItem, type Item, placementOf, type Stored } from './items.ts';
import type { Key, Range } from './keys.ts';
import { afresh, idOf, recallItems, recallRange, rememberedItem } from './memory.ts';

// Every read of the table is strongly consistent. The index is not, so it gives keys and nothing else.

const BATCH_GET_KEYS = 100;

export async function get<T>(key: Key<T>): Promise<Stored<T> | undefined> {
  const [item] = await recallItems([key], async ([Key]) => {
    const { Item } = await dynamoDb
      .send(new GetCommand({ TableName, Key, ConsistentRead: true }))
      .catch(rethrow);
    return Item ? [Item] : [];
  });
  return item && fromItem<T>(item);
}

async function getBatch(keys: readonly Item[]): Promise<Item[]> {
  const items: Item[] = [];
  let waiting = [...keys];
  await retryOnConflict(async () => {
    const command = new BatchGetCommand({
      RequestItems: { [TableName]: { Keys: waiting, ConsistentRead: true } },
    });
    const { Responses, UnprocessedKeys } = await dynamoDb.send(command).catch(rethrow);
    items.push(...(Responses?.[TableName] ?? []));
    waiting = UnprocessedKeys?.[TableName]?.Keys ?? [];
    if (waiting.length > 0) throw new Conflict('DynamoDB left keys unread.');
  });
  return items;
}

/** The items that exist, each once, in the order of their keys. */
export async function getMany<T>(keys: readonly Key<T>[]): Promise<Stored<T>[]> {
  const items = await recallItems(keys, async (missing) => {
    const batches = Array.from({ length: Math.ceil(missing.length / BATCH_GET_KEYS) }, (_, index) =>
      // Unread keys are tried again as a conflict is, but make nothing stale.
      afresh(() => getBatch(missing.slice(index * BATCH_GET_KEYS, (index + 1) * BATCH_GET_KEYS))),
    );
    return (await Promise.all(batches)).flat();
  });
  return items.map(fromItem<T>);
}

const SORT_KEY_BYTES = 1024;

/** A position comes from a cursor, and one that holds a path can be made too long for a key. */
function startKey(pk = '', sk = ''): Item {
  if (Buffer.byteLength(sk) > SORT_KEY_BYTES) throw invalidCursor();
  return { pk, sk };
}

export interface QueryOptions {
  readonly descending?: boolean;
  /** A position: the part of a sort key after the range's prefix. */
  readonly after?: string;
  readonly limit?: number;
}

export interface Slice<T> {
  readonly rows: { readonly entity: Stored<T>; readonly position: string }[];
  /** Set where the range may go on. */
  readonly next: string | undefined;
}

/** One call's worth of a range: `limit` items or 1 MB, whichever comes first. */
export async function querySlice<T>(
  range: Range<T>,
  { descending, after, limit }: QueryOptions,
): Promise<Slice<T>> {
  const command = new QueryCommand({
    TableName,
    ConsistentRead: true,
    KeyConditionExpression: 'pk = :pk AND begins_with(sk, :prefix)',
    ExpressionAttributeValues: { ':pk': range.pk, ':prefix': range.sk },
    ExclusiveStartKey: after === undefined ? undefined : startKey(range.pk, range.sk + after),
    ScanIndexForward: !descending,
    Limit: limit,
  });
  const { Items = [], LastEvaluatedKey } = await dynamoDb.send(command).catch(rethrow);
  const positionOf = (item: Item): string => String(item.sk).slice(range.sk.length);
  return {
    rows: Items.map((item) => ({ entity: fromItem<T>(item), position: positionOf(item) })),
    next: LastEvaluatedKey && positionOf(LastEvaluatedKey),
  };
}

/** Reads a range lazily. `limit` is the size of the first call, for readers who expect to stop early. */
export async function* query<T>(range: Range<T>, options: QueryOptions = {}): AsyncGenerator<Stored<T>> {
  let slice = await querySlice(range, options);
  for (;;) {
    for (const { entity } of slice.rows) yield entity;
    if (slice.next === undefined) return;
    slice = await querySlice(range, { descending: options.descending, after: slice.next });
  }
}

export async function queryAll<T extends Entity>(range: Range<T>): Promise<Stored<T>[]> {
  const stored = await recallRange(range, async () => {
    const entities: Stored<T>[] = [];
    for await (const entity of query(range)) entities.push(entity);
    return entities;
  });
  const planned = stored.map(async (entity) => {
    const item = await rememberedItem(idOf(placementOf(entity).key));
    return item ? fromItem<T>(item) : entity;
  });
  return Promise.all(planned);
}

/** Yields the keys in one shard that were due by `nowMs`, longest overdue first. */
export async function* dueKeys(shard: string, nowMs: number): AsyncGenerator<Key<Entity>[]> {
  const { name, partitionKey, sortKey } = TABLE.dueIndex;
  let start: Item | undefined;
  do {
    const command = new QueryCommand({
      TableName,
      IndexName: name,
      KeyConditionExpression: `${partitionKey} = :shard AND ${sortKey} <= :now`,
      ExpressionAttributeValues: { ':shard': shard, ':now': nowMs },
      ExclusiveStartKey: start,
      Limit: BATCH_GET_KEYS,
    });
    const { Items = [], LastEvaluatedKey } = await dynamoDb.send(command).catch(rethrow);
    yield Items as Key<Entity>[];
    start = LastEvaluatedKey;
  } while (start);
}

/** For admin routes only. A position is an item's two keys with a space between; only the second can hold one. */
export async function scanSlice(
  after: string | undefined,
  limit: number,
): Promise<{ entities: Stored<Entity>[]; next: string | undefined }> {
  const [, pk, sk] = /^(\S+) (.*)$/s.exec(after ?? '') ?? [];
  const command = new ScanCommand({
    TableName,
    ConsistentRead: true,
    ExclusiveStartKey: after === undefined ? undefined : startKey(pk, sk),
    Limit: limit,
  });
  const { Items = [], LastEvaluatedKey: last } = await dynamoDb.send(command).catch(rethrow);
  return { entities: Items.map(fromItem<Entity>), next: last && `${String(last.pk)} ${String(last.sk)}` };
}

export const SCAN_POSITION = /^[!-~]{1,300} [^\0]{1,1024}$/;

export function scanPosition(entity: Entity): string {
  const { pk, sk } = placementOf(entity).key;
  return `${pk} ${sk}`;
}
