import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startTableStore } from '../../../lib/local/stores/dynamodb/index.ts';
import { credentials, range, refusal, region, tableClients, tableDefinition } from '../support.ts';
import { APPEND_FAULTS, canInject, COMMIT_FAULTS, LATER_WRITES, newFolder, newLog } from './diskFaults.ts';

const TableName = 'faults';
const keyOf = (pk) => ({ pk, sk: 'item' });

async function start(dataDir) {
  const { log, levels } = newLog();
  const store = await startTableStore({ dataDir, credentials, region, now: Date.now, log });
  onTestFinished(store.close);
  const { dynamoDb, documents } = tableClients(store.endpoint);
  const put = (pk, fields) => documents.put({ TableName, Item: { ...keyOf(pk), ...fields } });
  return {
    store,
    dynamoDb,
    documents,
    levels,
    put,
    folder: join(dataDir, 'dynamodb'),
    read: async (pk) => (await documents.get({ TableName, Key: keyOf(pk) })).Item,
    keys: async () => (await documents.scan({ TableName })).Items.map(({ pk }) => pk).sort(),
    restart: () => store.close().then(() => start(dataDir)),
    async writeMore() {
      for (const pk of LATER_WRITES.keys) await put(pk, { padding: LATER_WRITES.padding });
    },
    follow() {
      const records = [];
      const collect = async (batch) => void records.push(...batch.map(({ dynamodb }) => dynamodb));
      const { drained } = store.readStream(TableName, collect);
      return { records, drained, keys: () => records.map(({ Keys }) => Keys.pk.S) };
    },
  };
}

/** It holds the item `earlier`. */
async function newTable() {
  const table = await start(await newFolder());
  await table.dynamoDb.createTable(tableDefinition(TableName));
  await table.put('earlier', { total: 1 });
  return table;
}

const earlier = { TableName, Key: keyOf('earlier') };
const increment = { ...earlier, UpdateExpression: 'SET #t = #t + :one' };
const operands = { ExpressionAttributeNames: { '#t': 'total' }, ExpressionAttributeValues: { ':one': 1 } };
const transact = ({ documents }) =>
  documents.transactWrite({
    ClientRequestToken: 'once',
    TransactItems: [{ Update: { ...increment, ...operands } }, { Put: { TableName, Item: keyOf('fresh') } }],
  });

async function expectDiskError(call) {
  expect(await refusal(call)).toMatchObject({
    $metadata: { httpStatusCode: 500 },
    message: expect.stringContaining('disk is full or failing'),
  });
}

describe.skipIf(!canInject)('the table', () => {
  describe.each(COMMIT_FAULTS)('after $name', ({ inject, lands }) => {
    it.each([
      ['a put', ({ put }) => put('earlier', { total: 5 }), 5],
      ['an update', ({ documents }) => documents.update({ ...increment, ...operands }), 2],
      ['a deletion', ({ documents }) => documents.delete(earlier), undefined],
    ])('in %s, serves reads and then keeps what it acknowledges', async (_, write, totalIfLanded) => {
      const table = await newTable();
      const cure = await inject(table.folder);

      await expectDiskError(write(table));
      await expectDiskError(table.put('refused'));
      expect(await table.keys()).toEqual(['earlier']);
      expect((await table.read('earlier')).total).toBe(1);
      await cure();
      await table.writeMore();

      const restarted = await table.restart();
      expect((await restarted.keys()).filter((pk) => pk !== 'earlier')).toEqual(LATER_WRITES.keys);
      expect((await restarted.read('earlier'))?.total).toBe(lands ? totalIfLanded : 1);
      expect(table.levels()).toEqual(['ERROR', 'INFO']);
    });

    it('applies and streams a repeated transaction once', async () => {
      const table = await newTable();
      const cure = await inject(table.folder);

      await expectDiskError(transact(table));
      await cure();
      await transact(table);
      await table.writeMore();

      const restarted = await table.restart();
      await transact(restarted);
      const stream = restarted.follow();
      await stream.drained();
      expect((await restarted.read('earlier')).total).toBe(2);
      expect(stream.keys()).toEqual(['earlier', 'earlier', 'fresh', ...LATER_WRITES.keys]);
      expect(stream.records.map(({ SequenceNumber }) => SequenceNumber - 1)).toEqual(range(9));
    });
  });

  it.each(APPEND_FAULTS)('delivers once, and loses nothing, after $name in a clear', async ({ inject }) => {
    const table = await newTable();
    const cure = await inject(table.folder);

    const stream = table.follow();
    await expect.poll(table.levels, { timeout: 10_000 }).toEqual(['ERROR']);
    // Long enough for the reader to try again.
    await sleep(300);
    await cure();
    await table.writeMore();
    await stream.drained();

    const restarted = await table.restart();
    const left = restarted.follow();
    await left.drained();
    expect(await restarted.keys()).toEqual(['earlier', ...LATER_WRITES.keys]);
    expect(stream.keys()).toEqual(['earlier', ...LATER_WRITES.keys]);
    expect(left.keys()).toEqual([]);
    expect(table.levels()).toEqual(['ERROR', 'INFO']);
  });

  it('answers every read that arrives while it recovers', async () => {
    const table = await newTable();
    const cure = await APPEND_FAULTS[0].inject(table.folder);
    await expectDiskError(table.put('refused'));
    await cure();

    const reader = async () => {
      while (!table.levels().includes('INFO')) expect((await table.read('earlier')).total).toBe(1);
    };
    await Promise.all([...range(8).map(reader), table.put('later')]);
  });
});
