import type { AttributeValue } from 'aws-lambda';
import { type Database, type Reader, recordKey } from '../database.ts';

export type Item = Record<string, AttributeValue>;

interface Keyed {
  KeySchema: { AttributeName: string }[];
}

/** What DescribeTable answers, and the TTL setting. */
export interface Table extends Keyed {
  TableName: string;
  TableId: string;
  GlobalSecondaryIndexes?: Keyed[];
  LatestStreamArn?: string;
  StreamSpecification?: { StreamEnabled: boolean; StreamViewType?: string };
  ttlAttribute?: string;
}

export interface Context {
  database: Database;
  region: string;
  now: () => number;
}

export type Operation = (context: Context, input: object) => object | Promise<object>;

/** Where each record lives. A table's data is under its id, so a new table of the same name starts empty. */
export const keys = {
  table: (name: string): string => recordKey('table', name),
  data: (table: Table): string => recordKey('data', table.TableId, ''),
  item: (table: Table, itemKey: string): string => keys.data(table) + recordKey('item', itemKey),
  index: (table: Table, indexName: string, entryKey: string): string =>
    keys.data(table) + recordKey('index', indexName, entryKey),
  expiry: (table: Table, entryKey: string): string => keys.data(table) + recordKey('expiry', entryKey),
  stream: (table: Table, sequenceNumber: string): string =>
    keys.data(table) + recordKey('stream', sequenceNumber),
  lastSequenceNumber: (table: Table): string => keys.data(table) + 'sequence',
};

export function findTable(reader: Reader, name: string): Table {
  const table = reader.get(keys.table(name)) as Table | undefined;
  if (table) return table;
  throw new TableError('ResourceNotFoundException', `Requested resource not found: Table: ${name} not found`);
}

/** A refusal in DynamoDB's wire format. dynalite's own errors have the same `body`. */
export class TableError extends Error {
  readonly body: { __type: string; message: string };

  constructor(type: string, message: string, details: object = {}) {
    super(message);
    this.body = { __type: `com.amazonaws.dynamodb.v20120810#${type}`, message, ...details };
  }
}

export const invalid = (message: string): TableError => new TableError('ValidationException', message);

export function isRefusal(error: unknown, type = ''): error is TableError {
  return (error as Partial<TableError>).body?.__type.endsWith(type) ?? false;
}
