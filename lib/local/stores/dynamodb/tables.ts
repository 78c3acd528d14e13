import { randomUUID } from 'node:crypto';
import { startingWith } from '../database.ts';
import { validate } from './engine.ts';
import { findTable, keys, type Operation, type Table, TableError } from './model.ts';

const ACCOUNT_ID = '000000000000';

export const createTable: Operation = ({ database, region, now }, input: Partial<Table>) => {
  const definition = validate('createTable', input) as Table;
  const { TableName } = definition;
  const TableArn = `arn:aws:dynamodb:${region}:${ACCOUNT_ID}:table/${TableName}`;
  const streamLabel = new Date(now()).toISOString().slice(0, -1);
  const table = {
    ...definition,
    TableArn,
    TableId: randomUUID(),
    TableStatus: 'ACTIVE',
    CreationDateTime: now() / 1000,
    GlobalSecondaryIndexes: definition.GlobalSecondaryIndexes?.map((index) => ({
      ...index,
      IndexStatus: 'ACTIVE',
    })),
    ...(input.StreamSpecification?.StreamEnabled && {
      StreamSpecification: input.StreamSpecification,
      LatestStreamArn: `${TableArn}/stream/${streamLabel}`,
    }),
  };

  return database.write((batch) => {
    if (batch.get(keys.table(TableName))) {
      throw new TableError('ResourceInUseException', `Table already exists: ${TableName}`);
    }
    batch.put(keys.table(TableName), table);
    return { TableDescription: table };
  });
};

export const describeTable: Operation = ({ database }, { TableName = '' }: Partial<Table>) => ({
  Table: findTable(database, TableName),
});

export const deleteTable: Operation = async ({ database }, { TableName = '' }: Partial<Table>) => {
  const table = await database.write((batch) => {
    const found = findTable(batch, TableName);
    batch.delete(keys.table(TableName));
    return found;
  });
  await database.clear(startingWith(keys.data(table)));
  return { TableDescription: { ...table, TableStatus: 'DELETING' } };
};
