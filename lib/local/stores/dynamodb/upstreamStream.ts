import type { DynamoDBRecord } from 'aws-lambda';
import { type Database, recordKey } from '../database.ts';
import type { Identity } from '../options.ts';
import { createSigner } from '../signature.ts';
import { TTL_SERVICE } from './expiry.ts';
import type { StreamSource } from './streamReader.ts';

const BATCH_SIZE = 100;
const POLL_MS = 100;

/** The parts of each answer that are read here. */
interface Answers {
  DescribeTable: { Table: { LatestStreamArn: string } };
  DescribeStream: { StreamDescription: { Shards: { ShardId: string }[] } };
  GetShardIterator: { ShardIterator: string };
  GetRecords: { Records: DynamoDBRecord[]; NextShardIterator?: string };
}

type Call = <Name extends keyof Answers>(operation: Name, input: object) => Promise<Answers[Name]>;

/** The shards still to be read, parents first, and the way into the first of them. */
interface Cursor {
  streamArn: string;
  shardIds: string[];
  iterator?: string;
}

const positionKey = (streamArn: string, shardId: string): string => recordKey('position', streamArn, shardId);

/** Follows another server's stream. How far each shard has been delivered is kept in `database`. */
export function upstreamStream(
  database: Database,
  TableName: string,
  upstream: string,
  identity: Identity,
): StreamSource {
  const call = jsonClient(new URL(upstream), identity);
  let cursor: Cursor | undefined;

  async function findShards(): Promise<Cursor> {
    const streamArn = (await call('DescribeTable', { TableName })).Table.LatestStreamArn;
    const { StreamDescription } = await call('DescribeStream', { StreamArn: streamArn });
    return { streamArn, shardIds: StreamDescription.Shards.map(({ ShardId }) => ShardId) };
  }

  async function openShard(streamArn: string, shardId: string): Promise<string> {
    const position = database.get(positionKey(streamArn, shardId));
    const { ShardIterator } = await call('GetShardIterator', {
      StreamArn: streamArn,
      ShardId: shardId,
      ShardIteratorType: position ? 'AFTER_SEQUENCE_NUMBER' : 'TRIM_HORIZON',
      SequenceNumber: position,
    });
    return ShardIterator;
  }

  async function next(): ReturnType<StreamSource['next']> {
    const { streamArn, shardIds, iterator } = cursor ?? (await findShards());
    // Unless this read is seen through, the next starts again from the stored positions.
    cursor = undefined;
    const [shardId, ...laterShardIds] = shardIds;
    if (shardId === undefined) return undefined;

    const ShardIterator = iterator ?? (await openShard(streamArn, shardId));
    const page = await call('GetRecords', { ShardIterator, Limit: BATCH_SIZE }).catch((error: unknown) => {
      // DynamoDB Local numbers all tables' records together, so an iterator into an empty shard goes stale.
      const isUnread = database.get(positionKey(streamArn, shardId)) === undefined;
      if (isUnread && String(error).includes('TrimmedDataAccessException')) return undefined;
      throw error;
    });
    if (!page) return next();
    const { Records, NextShardIterator } = page;
    const following = NextShardIterator
      ? { streamArn, shardIds, iterator: NextShardIterator }
      : { streamArn, shardIds: laterShardIds };
    if (Records.length === 0) {
      cursor = following;
      return NextShardIterator ? undefined : next();
    }
    return {
      records: Records.map((record) => asLambdaRecord(record, streamArn)),
      async acknowledge() {
        const position = Records.at(-1)?.dynamodb?.SequenceNumber;
        // Set first, or a full disk would have these records delivered over and over.
        cursor = following;
        await database.write((batch) => batch.put(positionKey(streamArn, shardId), position));
      },
    };
  }

  return { next, pollMs: POLL_MS };
}

/** Lambda adds the stream's ARN, and has its own spelling of the identity behind a TTL deletion. */
function asLambdaRecord(record: DynamoDBRecord, eventSourceARN: string): DynamoDBRecord {
  // DynamoDB Local gives a TTL deletion no identity, and this in place of a name.
  const isExpiry = record.userIdentity !== undefined || String(record.eventName) === 'UNKNOWN_TO_SDK_VERSION';
  return { ...record, eventSourceARN, ...(isExpiry && { eventName: 'REMOVE', userIdentity: TTL_SERVICE }) };
}

/** Lambda hands records on in their wire format, which an SDK client would turn into dates and bytes. */
function jsonClient(url: URL, identity: Identity): Call {
  const signer = createSigner('dynamodb', identity);

  return async (operation, input) => {
    const api = operation === 'DescribeTable' ? 'DynamoDB' : 'DynamoDBStreams';
    const body = JSON.stringify(input);
    const { headers } = await signer.sign({
      method: 'POST',
      protocol: url.protocol,
      hostname: url.hostname,
      path: url.pathname,
      headers: {
        host: url.host,
        'content-type': 'application/x-amz-json-1.0',
        'x-amz-target': `${api}_20120810.${operation}`,
      },
      body,
    });
    const response = await fetch(url, { method: 'POST', headers, body });
    if (!response.ok) throw new Error(`${operation} failed on ${url.origin}: ${await response.text()}`);
    return (await response.json()) as Answers[typeof operation];
  };
}
