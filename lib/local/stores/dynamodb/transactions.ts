import { createHash } from 'node:crypto';
import { type Reader, recordKey, sortable, type WriteBatch } from '../database.ts';
import { applyChange, type Change } from './changes.ts';
import { itemBytes } from './engine.ts';
import { type Context, invalid, isRefusal, type Item, keys, type Operation, TableError } from './model.ts';
import { evaluate, prepare, type Write, type WriteAction } from './writes.ts';

const MAX_ACTIONS = 100;
const MAX_BYTES = 4 * 1024 * 1024;
const TOKEN_LIFETIME_MS = 10 * 60_000;

const KINDS: Record<string, { action: WriteAction; requires: string } | undefined> = {
  Put: { action: 'putItem', requires: 'Item' },
  Update: { action: 'updateItem', requires: 'UpdateExpression' },
  Delete: { action: 'deleteItem', requires: 'Key' },
  // A check is a conditional delete whose change is thrown away.
  ConditionCheck: { action: 'deleteItem', requires: 'ConditionExpression' },
};

interface Transaction {
  TransactItems?: Record<string, object>[];
  ClientRequestToken?: string;
}

interface Step extends Write {
  isCheck: boolean;
}

interface TokenUse {
  digest: string;
  usedAtMs: number;
}

export const transactWriteItems: Operation = (context, transaction: Transaction) =>
  context.database.write(async (batch) => {
    const isRepeat = claimToken(batch, transaction, context.now());
    const changes = isRepeat ? [] : await evaluateAll(batch, prepareAll(batch, transaction));
    for (const change of changes) applyChange(context, batch, change);
    return {};
  });

function prepareAll(reader: Reader, { TransactItems: members }: Transaction): Step[] {
  if (!Array.isArray(members) || members.length < 1 || members.length > MAX_ACTIONS) {
    throw invalid(`TransactItems must have a length of 1 to ${MAX_ACTIONS}`);
  }
  const steps = members.map((member) => {
    const [[name, input] = ['', {}], ...others] = Object.entries(member);
    const kind = KINDS[name];
    if (!kind || others.length > 0) {
      throw invalid('TransactItems can only contain one of ConditionCheck, Put, Update or Delete');
    }
    if (!(kind.requires in input)) throw invalid(`${name} requires ${kind.requires}`);
    return { ...prepare(reader, kind.action, input), isCheck: name === 'ConditionCheck' };
  });
  if (new Set(steps.map(({ table, itemKey }) => keys.item(table, itemKey))).size < steps.length) {
    throw invalid('Transaction request cannot include multiple operations on one item');
  }
  return steps;
}

async function evaluateAll(reader: Reader, steps: Step[]): Promise<Change[]> {
  const changes: Change[] = [];
  const reasons: { Code: string; Message?: string; Item?: Item }[] = [];
  for (const step of steps) {
    try {
      const { change } = await evaluate(reader, step);
      if (!step.isCheck) changes.push(change);
      reasons.push({ Code: 'None' });
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const { __type, message, Item } = error.body as TableError['body'] & { Item?: Item };
      const Code = __type.endsWith('ValidationException') ? 'ValidationError' : 'ConditionalCheckFailed';
      reasons.push({ Code, Message: message, Item });
    }
  }

  if (changes.reduce((sum, { newItem }) => sum + itemBytes(newItem), 0) > MAX_BYTES) {
    throw invalid('Transaction request cannot be larger than 4 MB');
  }
  const codes = reasons.map(({ Code }) => Code);
  if (codes.every((code) => code === 'None')) return changes;
  throw new TableError(
    'TransactionCanceledException',
    `Transaction cancelled, please refer cancellation reasons for specific reasons [${codes.join(', ')}]`,
    { CancellationReasons: reasons },
  );
}

/** Tokens are filed by the ten minutes they were used in, so that old ones go as one range. */
const tokenKey = (timeMs: number, token: string): string =>
  recordKey('token', sortable(Math.floor(timeMs / TOKEN_LIFETIME_MS)), token);

/** Says whether the transaction has been committed before. A cancelled one takes its claim with it. */
function claimToken(batch: WriteBatch, transaction: Transaction, nowMs: number): boolean {
  const token = transaction.ClientRequestToken;
  if (token === undefined) return false;
  if (token.length < 1 || token.length > 36)
    throw invalid('ClientRequestToken must have a length of 1 to 36');

  const digest = createHash('sha256').update(JSON.stringify(transaction)).digest('base64');
  const earlier = [nowMs, nowMs - TOKEN_LIFETIME_MS]
    .map((timeMs) => batch.get(tokenKey(timeMs, token)) as TokenUse | undefined)
    .find((use) => use && nowMs - use.usedAtMs < TOKEN_LIFETIME_MS);
  if (earlier && earlier.digest !== digest) {
    throw new TableError('IdempotentParameterMismatchException', 'The token was used for another request');
  }
  if (!earlier) batch.put(tokenKey(nowMs, token), { digest, usedAtMs: nowMs } satisfies TokenUse);
  return earlier !== undefined;
}

export const forgetOldTokens = ({ database, now }: Context): Promise<void> =>
  database.clear({ gte: tokenKey(0, ''), lt: tokenKey(now() - TOKEN_LIFETIME_MS, '') });
