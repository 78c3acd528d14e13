import { randomUUID } from 'node:crypto';
import { paginateQuery, paginateScan } from '@aws-sdk/lib-dynamodb';
import { describe, expect, it } from 'vitest';
import { range, refusal } from '../support.ts';
import { openTable } from './table.ts';

const { documents, TableName, newKey, put } = await openTable();

async function allItems(paginate, input) {
  const pages = await Array.fromAsync(paginate({ client: documents }, { TableName, ...input }));
  return pages.flatMap(({ Items }) => Items);
}

const dueQuery = (dueShard, fields = {}) => ({
  TableName,
  IndexName: 'due',
  KeyConditionExpression: 'dueShard = :shard AND dueAt <= :now',
  ExpressionAttributeValues: { ':shard': dueShard, ':now': 100 },
  ...fields,
});

describe('querying the table', async () => {
  const { pk } = newKey();
  // In the order of their UTF-8 bytes, which is not JavaScript's.
  const sortKeys = ['V#1', 'V#10', 'V#2', 'W', '\uFF5E', '😀'];
  await Promise.all(sortKeys.map((sk, rank) => put({ pk, sk, position: rank })));
  const query = (condition, values, fields) => ({
    TableName,
    ConsistentRead: true,
    KeyConditionExpression: `pk = :pk ${condition}`,
    ExpressionAttributeValues: { ':pk': pk, ...values },
    ...fields,
  });

  it.each([
    ['', {}, sortKeys],
    ['AND begins_with(sk, :a)', { ':a': 'V#' }, sortKeys.slice(0, 3)],
    ['AND sk BETWEEN :a AND :b', { ':a': 'V#10', ':b': 'W' }, sortKeys.slice(1, 4)],
    ['AND sk < :a', { ':a': 'V#10' }, sortKeys.slice(0, 1)],
    ['AND sk > :a', { ':a': 'V#1' }, sortKeys.slice(1)],
  ])('pages both ways through pk %s', async (condition, values, expected) => {
    for (const ScanIndexForward of [true, false]) {
      const items = await allItems(paginateQuery, query(condition, values, { Limit: 2, ScanIndexForward }));
      expect(items.map(({ sk }) => sk)).toEqual(ScanIndexForward ? expected : expected.toReversed());
    }
  });

  it('applies the limit before the filter, so an empty page can have a cursor', async () => {
    const filter = { Limit: 2, FilterExpression: '#p > :n', ExpressionAttributeNames: { '#p': 'position' } };
    const page = await documents.query(query('', { ':n': 3 }, filter));
    expect(page).toMatchObject({ Items: [], ScannedCount: 2, LastEvaluatedKey: { pk, sk: 'V#10' } });
  });

  it('ends a page at 1 MB', async () => {
    const large = newKey();
    await Promise.all(
      range(6).map((index) => put({ ...large, sk: String(index), text: 'a'.repeat(300_000) })),
    );

    const page = await documents.query(query('', { ':pk': large.pk }));

    expect(page.Count).toBe(4);
    expect(page.LastEvaluatedKey).toEqual({ pk: large.pk, sk: '3' });
  });
});

describe('querying a keys-only index', () => {
  it('follows items as they enter, move and leave', async () => {
    const dueShard = randomUUID();
    const [early, late, moved, removed] = range(4).map(() => newKey());
    await put({ ...late, dueShard, dueAt: 10, other: 'not projected' });
    for (const key of [early, moved, removed]) await put({ ...key, dueShard, dueAt: 9 });

    await put({ ...moved, dueShard, dueAt: 101 });
    await documents.update({ TableName, Key: removed, UpdateExpression: 'REMOVE dueShard' });

    expect((await documents.query(dueQuery(dueShard))).Items).toEqual([
      { ...early, dueShard, dueAt: 9 },
      { ...late, dueShard, dueAt: 10 },
    ]);
  });

  it.each([true, false])('pages through equal index keys, forward: %s', async (ScanIndexForward) => {
    // The hash that dynalite would tell these apart by is the same for the first two.
    const dueShard = randomUUID();
    const sortKeys = ['1182', '5709', 'a', 'b'];
    await Promise.all(sortKeys.map((sk) => put({ pk: 'equal', sk, dueShard, dueAt: 1 })));

    const items = await allItems(paginateQuery, dueQuery(dueShard, { Limit: 1, ScanIndexForward }));

    expect(items.map(({ sk }) => sk).sort()).toEqual(sortKeys.sort());
  });

  it('refuses a consistent read', async () => {
    const error = await refusal(documents.query(dueQuery('a', { ConsistentRead: true })));
    expect(error.name).toBe('ValidationException');
  });
});

describe('reading many', () => {
  const batchGet = (Keys) =>
    documents.batchGet({ RequestItems: { [TableName]: { Keys, ConsistentRead: true } } });

  it('gets the items of a batch that exist', async () => {
    const keys = range(3).map(() => newKey());
    await Promise.all(keys.map((key) => put(key)));

    const { Responses, UnprocessedKeys } = await batchGet([...keys, newKey()]);

    expect(new Set(Responses[TableName])).toEqual(new Set(keys));
    expect(UnprocessedKeys).toEqual({});
  });

  it.each([
    ['101 keys', range(101).map(() => newKey())],
    ['a key twice', Array(2).fill(newKey())],
  ])('refuses a batch with %s', async (_what, keys) => {
    expect((await refusal(batchGet(keys))).name).toBe('ValidationException');
  });

  it('scans every item once', async () => {
    const keys = range(12).map(() => newKey('scanned'));
    await Promise.all(keys.map((key) => put(key)));

    const filter = { FilterExpression: 'sk = :sk', ExpressionAttributeValues: { ':sk': 'scanned' } };
    const items = await allItems(paginateScan, { Limit: 5, ...filter });

    expect(items.map(({ pk }) => pk).sort()).toEqual(keys.map(({ pk }) => pk).sort());
  });
});
