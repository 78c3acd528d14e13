import { describe, expect, it, onTestFinished } from 'vitest';
import { range, refusal } from '../support.ts';
import { onDynamoDbLocal, openTable } from './table.ts';

const { dynamoDb, documents, TableName, clock, store, restart, newKey, put, get } = await openTable();

/** Reads the stream until the test ends. The result gives the records so far for a partition. */
function follow(beforeDelivery = async () => {}) {
  const delivered = [];
  const reader = store().readStream(TableName, async (records) => {
    await beforeDelivery(records);
    delivered.push(...records);
  });
  onTestFinished(reader.stop);
  return async ({ pk }) => {
    await reader.drained();
    return delivered.filter(({ dynamodb }) => dynamodb.Keys.pk.S === pk);
  };
}

const numbersIn = (records) => records.map(({ dynamodb }) => Number(dynamodb.NewImage.n.N));

describe('the stream', () => {
  it('carries the old and new image of each change, as Lambda gets them', async () => {
    const recordsFor = follow();
    const Key = newKey();
    await put({ ...Key, n: 1 });
    await documents.transactWrite({ TransactItems: [{ Put: { TableName, Item: { ...Key, n: 2 } } }] });
    await documents.delete({ TableName, Key });

    const records = await recordsFor(Key);

    const Keys = { pk: { S: Key.pk }, sk: { S: Key.sk } };
    const image = (N) => ({ ...Keys, n: { N } });
    expect(
      records.map(({ eventName, dynamodb }) => [eventName, dynamodb.OldImage, dynamodb.NewImage]),
    ).toEqual([
      ['INSERT', undefined, image('1')],
      ['MODIFY', image('1'), image('2')],
      ['REMOVE', image('2'), undefined],
    ]);
    expect(records[2].userIdentity).toBeUndefined();
    expect(records[2]).toMatchObject({
      eventSource: 'aws:dynamodb',
      eventSourceARN: (await dynamoDb.describeTable({ TableName })).Table.LatestStreamArn,
      dynamodb: {
        Keys,
        SequenceNumber: expect.stringMatching(/^\d+$/),
        StreamViewType: 'NEW_AND_OLD_IMAGES',
      },
    });
  });

  it('has no record of a write that changes nothing or is cancelled', async () => {
    const recordsFor = follow();
    const Key = newKey();
    const absent = { TableName, Key: { ...Key, sk: 'absent' } };
    await put({ ...Key, n: 1, map: { a: 1 } });

    await put({ map: { a: 1 }, n: 1, ...Key });
    await documents.update({ TableName, Key, UpdateExpression: 'REMOVE missing_attribute' });
    await documents.delete(absent);
    const check = { ConditionCheck: { ...absent, ConditionExpression: 'attribute_exists(pk)' } };
    await refusal(documents.transactWrite({ TransactItems: [{ Delete: { TableName, Key } }, check] }));

    expect(await recordsFor(Key)).toMatchObject([{ eventName: 'INSERT' }]);
  });

  it('keeps its order over several batches', async () => {
    const Key = newKey();
    const increment = { UpdateExpression: 'ADD n :one', ExpressionAttributeValues: { ':one': 1 } };
    await Promise.all(range(120).map(() => documents.update({ TableName, Key, ...increment })));

    expect(numbersIn(await follow()(Key))).toEqual(range(120).map((index) => index + 1));
  });

  it('offers a batch again until it is delivered', async () => {
    const key = newKey();
    for (const n of [1, 2]) await put({ ...key, n });
    let failuresLeft = 2;

    const recordsFor = follow(async () => {
      if (failuresLeft-- > 0) throw new Error('The function failed');
    });

    expect(numbersIn(await recordsFor(key))).toEqual([1, 2]);
  });

  it('is not drained until the writes that a delivery makes are delivered too', async () => {
    const cause = newKey();
    const effect = newKey();
    const recordsFor = follow(async (records) => {
      if (records.some(({ dynamodb }) => dynamodb.Keys.pk.S === cause.pk)) await put(effect);
    });

    await put(cause);

    expect(await recordsFor(effect)).toHaveLength(1);
  });

  it('resumes after a restart with what was not delivered', async () => {
    const key = newKey();
    await put({ ...key, n: 1 });
    await follow()(key);
    await restart();
    await put({ ...key, n: 2 });
    await restart();

    expect(numbersIn(await follow()(key))).toEqual([2]);
  });
});

describe('TTL', async () => {
  const nowSeconds = () => Math.floor(Date.now() / 1000);
  const earlier = newKey();
  // DynamoDB Local's sweep fails on an expired item that lacks the keys of any index.
  const indexed = onDynamoDbLocal ? { dueShard: 'ttl', dueAt: 1 } : {};
  await put({ ...earlier, ...indexed, expiresAt: nowSeconds() - 60 });
  await dynamoDb.updateTimeToLive({
    TableName,
    TimeToLiveSpecification: { Enabled: true, AttributeName: 'expiresAt' },
  });

  /** DynamoDB Local sweeps by a timer of its own. */
  const sweepUntilGone = (key) =>
    expect
      .poll(
        () =>
          store()
            .expireItems()
            .then(() => get(key)),
        { timeout: 30_000 },
      )
      .toBeUndefined();

  it('is described once it is on', async () => {
    expect((await dynamoDb.describeTimeToLive({ TableName })).TimeToLiveDescription).toEqual({
      TimeToLiveStatus: 'ENABLED',
      AttributeName: 'expiresAt',
    });
  });

  it('deletes only what holds a past Number of seconds, as the service', { timeout: 60_000 }, async () => {
    const recordsFor = follow();
    const due = newKey();
    const past = nowSeconds() - 60;
    const sixYearsAgo = past - 6 * 365 * 86_400;
    const kept = [past + 3600, String(past), past * 1000, sixYearsAgo].map((expiresAt) => ({
      ...newKey(),
      expiresAt,
    }));
    await Promise.all(kept.map((item) => put(item)));
    await put({ ...due, ...indexed, expiresAt: past });

    await sweepUntilGone(earlier);
    await sweepUntilGone(due);

    expect(await Promise.all(kept.map(({ pk, sk }) => get({ pk, sk })))).toEqual(kept);
    // On DynamoDB Local the name and the identity are our reader's; its own record has neither.
    expect((await recordsFor(due))[1]).toMatchObject({
      eventName: 'REMOVE',
      userIdentity: { type: 'Service', principalId: 'dynamodb.amazonaws.com' },
      dynamodb: { OldImage: { expiresAt: { N: String(past) } } },
    });
  });

  // DynamoDB Local's clock cannot be moved.
  it.skipIf(onDynamoDbLocal)(
    'leaves an expired item readable until a sweep, and spares an extended one',
    async () => {
      const expired = newKey();
      const extended = newKey();
      for (const key of [expired, extended]) await put({ ...key, expiresAt: nowSeconds() + 60 });
      await put({ ...extended, expiresAt: nowSeconds() + 3600 });
      onTestFinished(() => void (clock.offsetMs = 0));

      clock.offsetMs = 120_000;
      expect(await get(expired)).toBeDefined();
      await store().expireItems();

      expect([await get(expired), await get(extended)]).toEqual([
        undefined,
        expect.objectContaining(extended),
      ]);
    },
  );
});
