import { Conflict } from './failures.ts';
import { REVISION } from './items.ts';
import { idOf } from './keys.ts';
import type { Increment, Write } from './write.ts';

export const TRANSACTION_ITEMS = 100;

/** The writes of one transaction, by the item that each is for. */
export type Transaction = ReadonlyMap<string, Write>;

/** `base` with these added to its numbers. */
export function withAmounts<Base extends object>(base: Base, amounts: Increment['amounts']): Base {
  const held: Partial<Record<string, number>> = base;
  const sums = Object.entries(amounts).map(([name, amount]) => [name, (held[name] ?? 0) + amount] as const);
  return { ...base, ...Object.fromEntries(sums) };
}

/**
 * DynamoDB takes one write for each item. So two become one, which has the first's condition and the
 * second's effect. That is sound only where the second expects what the first leaves behind.
 */
function merge(first: Write, next: Write): Write {
  if (first.action === 'add' && next.action === 'add') {
    const ceilings = { ...first.ceilings, ...next.ceilings };
    return { ...first, amounts: withAmounts(first.amounts, next.amounts), ceilings };
  }
  if (first.action !== 'add' && next.action !== 'add') {
    const left =
      first.action === 'put' ? first.entity[REVISION] : first.action === 'check' ? first.expects : null;
    if (next.expects === undefined || next.expects === left)
      return next.action === 'check' ? first : { ...next, expects: first.expects };
  }
  throw new Conflict('Two writes disagree on how their item stands.');
}

export function withWrites(transaction: Transaction, writes: readonly Write[]): Transaction {
  const all = new Map(transaction);
  for (const write of writes) {
    const first = all.get(idOf(write.key));
    all.set(idOf(write.key), first ? merge(first, write) : write);
  }
  return all;
}
