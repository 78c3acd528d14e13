import { BatchGetCommand, GetCommand, QueryCommand, ScanCommand } from '@aws-sdk/lib-dynamodb';
import { TABLE } from '../contract/environment.ts';
import type { Entity } from '../model/entity.ts';
import { invalidCursor } from '../rules/paging.ts';
import { dynamoDb, TableName } from './dynamoDb.ts';
import { Conflict, rethrow, retryOnConflict } from './failures.ts';
import { fromItem, type Item, placementOf, type Stored } from './items.ts';
import { idOf, type Key, type Range } from './keys.ts';
import { UnitOfWork } from './unitOfWork.ts';

// Every read of the table is strongly consistent. The index is not, so it gives keys and nothing else.

const BATCH_GET_KEYS = 100;

const byId = (items: readonly Item[]): Map<string, Stored<Entity>> =>
  new Map(items.map((item) => [idOf(item as unknown as Key<Entity>), fromItem<Entity>(item)]));

export async function get<T>(key: Key<T>, work = new UnitOfWork()): Promise<Stored<T> | undefined> {
  const [entity] = await work.recall([key], async () => {
    const command = new GetCommand({ TableName, Key: key, ConsistentRead: true });
    const { Item } = await dynamoDb.send(command).catch(rethrow);
    return byId(Item ? [Item] : []);
  });
  return entity;
}

async function getBatch(keys: readonly Key<unknown>[]): Promise<Item[]> {
  const items: Item[] = [];
  let waiting: object[] = [...keys];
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
export function getMany<T>(keys: readonly Key<T>[], work = new UnitOfWork()): Promise<Stored<T>[]> {
  return work.recall(keys, async (missing) => {
    const batches = Array.from({ length: Math.ceil(missing.length / BATCH_GET_KEYS) }, (_, index) =>
      getBatch(missing.slice(index * BATCH_GET_KEYS, (index + 1) * BATCH_GET_KEYS)),
    );
    return byId((await Promise.all(batches)).flat());
  });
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
export async function* query<T>(
  range: Range<T>,
  options: QueryOptions = {},
  work?: UnitOfWork,
): AsyncGenerator<Stored<T>> {
  work?.assertUnwritten(range);
  let slice = await querySlice(range, options);
  for (;;) {
    for (const { entity } of slice.rows) yield entity;
    if (slice.next === undefined) return;
    slice = await querySlice(range, { descending: options.descending, after: slice.next });
  }
}

export async function queryAll<T>(range: Range<T>, work = new UnitOfWork()): Promise<Stored<T>[]> {
  work.assertUnwritten(range);
  return work.recallRange(range, async () => {
    const entities: Stored<T>[] = [];
    for await (const entity of query(range)) entities.push(entity);
    return entities;
  });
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
    yield (Items as Key<Entity>[]).map(({ pk, sk }) => ({ pk, sk }));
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

export const scanPosition = (entity: Entity): string => idOf(placementOf(entity).key);
