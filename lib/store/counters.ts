import { UpdateCommand } from '@aws-sdk/lib-dynamodb';
import type { Counters } from '../model/accounts.ts';
import type { Amounts } from '../rules/history/changes.ts';
import { COUNTER_NAMES } from '../rules/quota.ts';
import { updateOf } from './commit.ts';
import { dynamoDb } from './dynamoDb.ts';
import { rethrow } from './failures.ts';
import { FORMAT } from './items.ts';
import { keys } from './keys.ts';
import { withAmounts } from './transaction.ts';
import type { Increment, Write } from './write.ts';

// Counters are added to in place, so writers that share one need not have read the same value.

/** No write is needed for no change. */
export function addUsage(username: string, change: Counters, ceilings: Partial<Counters> = {}): Write[] {
  const changed = COUNTER_NAMES.filter((name) => change[name] !== 0);
  const amounts = Object.fromEntries(changed.map((name) => [name, change[name]]));
  return changed.length > 0 ? [{ action: 'add', key: keys.usage(username), amounts, ceilings }] : [];
}

/** One write for each folder whose totals the amounts change. */
export function addTotals(changes: readonly Amounts[]): Write[] {
  return [...new Set(changes.map(({ folderId }) => folderId))].flatMap((folderId): Write[] => {
    const own = changes.filter((each) => each.folderId === folderId);
    const sums = own.reduce((sum: Increment['amounts'], { amounts }) => withAmounts(sum, amounts), {});
    const amounts = Object.fromEntries(Object.entries(sums).filter(([, amount]) => amount !== 0));
    const starts = { kind: 'totals', folderId, format: FORMAT };
    return Object.keys(amounts).length > 0
      ? [{ action: 'add', key: keys.totals(folderId), amounts, ceilings: {}, starts }]
      : [];
  });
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
