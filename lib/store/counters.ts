import { UpdateCommand } from '@aws-sdk/lib-dynamodb';
import type { Counters } from '../model/accounts.ts';
import { COUNTER_NAMES } from '../rules/quota.ts';
import { updateOf } from './commit.ts';
import { dynamoDb } from './dynamoDb.ts';
import { rethrow } from './failures.ts';
import { keys } from './keys.ts';
import type { Increment, Write } from './write.ts';

// Counters are added to in place, so writers that share one need not have read the same value.

/** No write is needed for no change. */
export function addUsage(username: string, change: Counters, ceilings: Partial<Counters> = {}): Write[] {
  const changed = COUNTER_NAMES.filter((name) => change[name] !== 0);
  const amounts = Object.fromEntries(changed.map((name) => [name, change[name]]));
  return changed.length > 0 ? [{ action: 'add', key: keys.usage(username), amounts, ceilings }] : [];
}

export function countDownload(fileId: string, limit?: number): Increment {
  return {
    action: 'add',
    key: keys.downloads(fileId),
    amounts: { downloads: 1 },
    ceilings: { downloads: limit },
  };
}

/** With no limit the count is a statistic. A plain write costs half, and downloaders never conflict over it. */
export async function tallyDownload(fileId: string): Promise<void> {
  await dynamoDb.send(new UpdateCommand(updateOf(countDownload(fileId)))).catch(rethrow);
}
