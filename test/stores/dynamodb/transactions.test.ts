import { randomUUID } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { range, refusal } from '../support.ts';
import { onDynamoDbLocal, openTable } from './table.ts';

const { documents, TableName, clock, newKey, put, get, store } = await openTable();

const transact = (TransactItems, fields = {}) => documents.transactWrite({ TransactItems, ...fields });
const putting = (Item, fields = {}) => ({ Put: { TableName, Item, ...fields } });
const checking = (Key, ConditionExpression, fields = {}) => ({
  ConditionCheck: { TableName, Key, ConditionExpression, ...fields },
});
const adding = (Key, amount) => ({
  Update: {
    TableName,
    Key,
    UpdateExpression: 'ADD n :amount',
    ExpressionAttributeValues: { ':amount': amount },
  },
});

describe('a transaction', () => {
  it('puts, updates, deletes and checks together', async () => {
    const keys = range(4).map(() => newKey());
    const [created, updated, deleted, checked] = keys;
    await Promise.all([put(deleted), put(checked)]);

    await transact([
      putting(created),
      adding(updated, 2),
      { Delete: { TableName, Key: deleted } },
      checking(checked, 'attribute_exists(pk)'),
    ]);

    expect(await Promise.all(keys.map(get))).toEqual([created, { ...updated, n: 2 }, undefined, checked]);
  });

  it('changes nothing when a condition fails, and gives a reason for each action', async () => {
    const [created, taken, missing] = range(3).map(() => newKey());
    await put({ ...taken, n: 1 });

    const error = await refusal(
      transact([
        putting(created),
        checking(taken, 'attribute_not_exists(pk)', { ReturnValuesOnConditionCheckFailure: 'ALL_OLD' }),
        putting(missing, { ConditionExpression: 'attribute_exists(pk)' }),
      ]),
    );

    const failed = { Code: 'ConditionalCheckFailed', Message: expect.stringContaining('request failed') };
    expect(error.name).toBe('TransactionCanceledException');
    expect(error.CancellationReasons).toEqual([
      { Code: 'None' },
      { ...failed, Item: { pk: { S: taken.pk }, sk: { S: taken.sk }, n: { N: '1' } } },
      failed,
    ]);
    expect(await get(created)).toBeUndefined();
  });

  it('is cancelled by an update that does not fit the item', async () => {
    const created = newKey();
    const text = newKey();
    await put({ ...text, n: 'text' });

    const error = await refusal(transact([putting(created), adding(text, 1)]));

    // DynamoDB Local refuses the whole request instead of giving a reason.
    if (onDynamoDbLocal) expect(error.name).toBe('ValidationException');
    else expect(error.CancellationReasons.map(({ Code }) => Code)).toEqual(['None', 'ValidationError']);
    expect(await get(created)).toBeUndefined();
  });

  it('takes 100 actions', async () => {
    const keys = range(100).map(() => newKey());
    await transact(keys.map((key) => putting(key)));
    expect(await get(keys[99])).toEqual(keys[99]);
  });

  const key = newKey();
  it.each([
    ['no actions', []],
    ['101 actions', range(101).map(() => putting(newKey()))],
    ['one item twice', [checking(key, 'attribute_not_exists(pk)'), adding(key, 1)]],
    ['over 4 MB', range(11).map(() => putting({ ...newKey(), text: 'a'.repeat(400_000) }))],
    ['a reserved word', [checking(key, 'attribute_exists(name)')]],
    ['an unused name', [checking(key, 'attribute_exists(pk)', { ExpressionAttributeNames: { '#a': 'a' } })]],
  ])('is refused with %s', async (_what, actions) => {
    expect((await refusal(transact(actions))).name).toBe('ValidationException');
  });

  // DynamoDB Local lets it through.
  it.skipIf(onDynamoDbLocal)('is refused with an update that has no expression', async () => {
    expect((await refusal(transact([{ Update: { TableName, Key: key } }]))).name).toBe('ValidationException');
  });

  it('is never seen half done, and loses no concurrent update', async () => {
    const { pk } = newKey();
    const [from, to] = ['from', 'to'].map((sk) => ({ pk, sk }));
    const query = { TableName, KeyConditionExpression: 'pk = :pk', ExpressionAttributeValues: { ':pk': pk } };
    const total = (items) => items.reduce((sum, { n }) => sum + n, 0);

    const totals = await Promise.all(
      range(50).map(async () => {
        await transact([adding(from, -1), adding(to, 1)]);
        return total((await documents.query({ ...query, ConsistentRead: true })).Items);
      }),
    );

    expect(totals).toEqual(Array(50).fill(0));
    expect((await get(to)).n).toBe(50);
  });
});

describe('a ClientRequestToken', () => {
  it('makes a repeat change nothing', async () => {
    const key = newKey();
    const token = { ClientRequestToken: randomUUID() };
    await transact([adding(key, 1)], token);
    await transact([adding(key, 1)], token);
    expect((await get(key)).n).toBe(1);
  });

  it('cannot be used for another request', async () => {
    const key = newKey();
    const token = { ClientRequestToken: randomUUID() };
    await transact([adding(key, 1)], token);
    expect((await refusal(transact([adding(key, 2)], token))).name).toBe(
      'IdempotentParameterMismatchException',
    );
  });

  it('is not used up by a cancelled transaction', async () => {
    const key = newKey();
    const gate = newKey();
    const token = { ClientRequestToken: randomUUID() };
    const attempt = () => transact([adding(key, 1), checking(gate, 'attribute_exists(pk)')], token);
    await refusal(attempt());
    await put(gate);

    await attempt();

    expect((await get(key)).n).toBe(1);
  });

  // DynamoDB Local's clock cannot be moved.
  it.skipIf(onDynamoDbLocal)('lasts ten minutes', async () => {
    const key = newKey();
    const token = { ClientRequestToken: randomUUID() };
    onTestFinished(() => void (clock.offsetMs = 0));
    const counts = [];

    for (const minutes of [0, 9, 11]) {
      clock.offsetMs = minutes * 60_000;
      await store().expireItems();
      await transact([adding(key, 1)], token);
      counts.push((await get(key)).n);
    }

    expect(counts).toEqual([1, 1, 2]);
  });
});
