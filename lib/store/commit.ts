import type { CancellationReason } from '@aws-sdk/client-dynamodb';
import { TransactWriteCommand, type TransactWriteCommandInput } from '@aws-sdk/lib-dynamodb';
import { dynamoDb, TableName } from './dynamoDb.ts';
import { Conflict, rethrow } from './failures.ts';
import { newRevision, REVISION, toItem } from './items.ts';
import type { Increment, Write } from './write.ts';

type Request = NonNullable<TransactWriteCommandInput['TransactItems']>[number];

const RETRYABLE_REASONS = [
  'None',
  'ConditionalCheckFailed',
  'TransactionConflict',
  'ThrottlingError',
  'ProvisionedThroughputExceeded',
];

export function updateOf({ key, amounts, ceilings, starts }: Increment): NonNullable<Request['Update']> {
  const assigned = { ...starts, revision: newRevision() };
  const attributes = Object.entries<string | number>({ ...assigned, ...amounts });
  const values = Object.fromEntries(attributes.map(([name, value]) => [`:${name}`, value]));
  const conditions = starts ? [] : ['attribute_exists(pk)'];
  for (const [name, amount] of Object.entries(amounts)) {
    const ceiling = ceilings[name];
    if (ceiling === undefined || amount <= 0) continue;
    values[`:${name}Before`] = ceiling - amount;
    conditions.push(`#${name} <= :${name}Before`);
  }
  const assignments = Object.keys(assigned).map((name) => `#${name} = :${name}`);
  const additions = Object.keys(amounts).map((name) => `#${name} :${name}`);
  return {
    TableName,
    Key: key,
    UpdateExpression: `SET ${assignments.join(', ')} ADD ${additions.join(', ')}`,
    ConditionExpression: conditions.join(' AND ') || undefined,
    // Some of the names are words that DynamoDB reserves.
    ExpressionAttributeNames: Object.fromEntries(attributes.map(([name]) => [`#${name}`, name])),
    ExpressionAttributeValues: values,
  };
}

function requestOf(write: Write): Request {
  if (write.action === 'add') return { Update: updateOf(write) };
  const { key: Key, expects } = write;
  const common = {
    TableName,
    ConditionExpression: expects === null ? 'attribute_not_exists(pk)' : expects && 'revision = :revision',
    ExpressionAttributeValues: expects ? { ':revision': expects } : undefined,
  };
  if (write.action === 'put')
    return { Put: { ...common, Item: toItem(write.entity, write.entity[REVISION]) } };
  return { [write.action === 'delete' ? 'Delete' : 'ConditionCheck']: { ...common, Key } };
}

/**
 * Always a transaction, even for one write: its request token makes the SDK's retry after a lost reply
 * succeed, where a plain conditional write would fail and the use case would run twice.
 */
export async function commit(writes: readonly Write[]): Promise<void> {
  try {
    await dynamoDb.send(new TransactWriteCommand({ TransactItems: writes.map(requestOf) }));
  } catch (error) {
    const { name, CancellationReasons = [] } = error as Error & {
      CancellationReasons?: CancellationReason[];
    };
    const canRetry = CancellationReasons.every(({ Code = 'None' }) => RETRYABLE_REASONS.includes(Code));
    if (name === 'TransactionCanceledException' && canRetry)
      throw new Conflict('A transaction was cancelled.', { cause: error });
    rethrow(error);
  }
}
