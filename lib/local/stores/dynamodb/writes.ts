import db from 'dynalite/db/index.js';
import type { Reader } from '../database.ts';
import { applyChange, type Change } from './changes.ts';
import { type Callback, itemBytes, run, validate } from './engine.ts';
import { findTable, invalid, isRefusal, type Item, keys, type Operation, type Table } from './model.ts';

const MAX_KEY_BYTES = { partition: 2048, sort: 1024 };

export type WriteAction = 'putItem' | 'updateItem' | 'deleteItem';

/** A validated write to one item. */
export interface Write {
  action: WriteAction;
  input: object;
  table: Table;
  itemKey: string;
  returnsItemOnFailure: boolean;
}

export const write =
  (action: WriteAction): Operation =>
  (context, input) =>
    context.database.write(async (batch) => {
      const { change, output } = await evaluate(batch, prepare(batch, action, input));
      applyChange(context, batch, change);
      return output;
    });

export function prepare(
  reader: Reader,
  action: WriteAction,
  request: { ReturnValuesOnConditionCheckFailure?: string },
): Write {
  const input = validate(action, request) as { TableName: string; Item?: Item; Key: Item };
  const table = findTable(reader, input.TableName);
  const fault = input.Item ? db.validateItem(input.Item, table) : db.validateKey(input.Key, table);
  if (fault) throw fault;
  checkLimits(table, input.Item ?? input.Key);
  return {
    action,
    input,
    table,
    itemKey: db.createKey(input.Item ?? input.Key, table),
    returnsItemOnFailure: request.ReturnValuesOnConditionCheckFailure === 'ALL_OLD',
  };
}

/** Works out what the write would change, and changes nothing. */
export async function evaluate(reader: Reader, write: Write): Promise<{ change: Change; output: object }> {
  const { table, itemKey } = write;
  const oldItem = reader.get(keys.item(table, itemKey)) as Item | undefined;
  const change: Change = { table, itemKey, oldItem };
  const ignore = (...args: unknown[]): void => (args.at(-1) as Callback)();
  const store = {
    getTable: (_name: string, done: Callback) => done(null, table),
    getIndexDb: () => ({ put: ignore, del: ignore }),
    getItemDb: () => ({
      lock: (_key: string, work: (release: (done: Callback) => Callback) => void) => work((done) => done),
      get: (_key: string, done: Callback) => done(null, oldItem),
      del: ignore,
      put(_key: string, item: Item, done: Callback) {
        change.newItem = item;
        done();
      },
    }),
  };

  try {
    const output = await run(write.action, store, write.input);
    if (change.newItem && write.action === 'updateItem') checkLimits(table, change.newItem);
    return { change, output };
  } catch (error) {
    if (write.returnsItemOnFailure && isRefusal(error, 'ConditionalCheckFailedException')) {
      Object.assign(error.body, { Item: oldItem });
    }
    throw error;
  }
}

/** dynalite measures in characters, and lets any index key through. */
function checkLimits(table: Table, item: Item): void {
  if (itemBytes(item) > db.MAX_SIZE) throw invalid('Item size has exceeded the maximum allowed size');
  for (const { KeySchema } of [table, ...(table.GlobalSecondaryIndexes ?? [])]) {
    for (const [position, { AttributeName }] of KeySchema.entries()) {
      const value = item[AttributeName]?.S;
      const maxBytes = position === 0 ? MAX_KEY_BYTES.partition : MAX_KEY_BYTES.sort;
      if (value === '' || Buffer.byteLength(value ?? '') > maxBytes) {
        throw invalid(`The key attribute ${AttributeName} must hold 1 to ${maxBytes} bytes`);
      }
    }
  }
}
