import type { Entity } from '../model/entity.ts';
import { newRevision, placementOf, REVISION, type Stored } from './items.ts';
import { idOf, type Key } from './keys.ts';

// Each write is conditional on what was read, so a decision that has gone stale ends in a Conflict and is made again.
//
// Plain reads can see some items of a transaction and not others, and a condition cannot. So whatever is
// destroyed or rebuilt from several reads has a condition on each, also on what they did not find.

interface Conditional {
  readonly key: Key<Entity>;
  /** The item's revision, or `null` for no item. A write without one is guarded by another in its transaction. */
  readonly expects?: string | null;
  /** Runs before the transaction is sent. */
  readonly prerequisite?: () => Promise<unknown>;
}

export interface Put<T extends Entity = Entity> extends Conditional {
  readonly action: 'put';
  /** As a read will give it. */
  readonly entity: Stored<T>;
}

/** Adds to an item's counters. It fails if one that grows would pass its ceiling. */
export interface Increment {
  readonly action: 'add';
  readonly key: Key<Entity>;
  readonly amounts: Readonly<Record<string, number>>;
  readonly ceilings: Readonly<Partial<Record<string, number>>>;
  /** What else the item holds, where the first increment is to make it. Otherwise it must exist. */
  readonly starts?: Readonly<Record<string, string | number>>;
}

type Check = Conditional & { readonly action: 'check' };

export type Write = Put | Increment | Check | (Conditional & { readonly action: 'delete' });

/** For an item that another write in the same transaction guards. */
export function overwrite<T extends Entity>(entity: T): Put<T> {
  return { action: 'put', key: placementOf(entity).key, entity: { ...entity, [REVISION]: newRevision() } };
}

/** Writes `next` if the table still holds `old`, or still holds nothing where `old` is `undefined`. */
export function replace<T extends Entity>(old: Stored<T> | undefined, next: T): Put<T> {
  return { ...overwrite(next), expects: old?.[REVISION] ?? null };
}

export const create = <T extends Entity>(entity: T): Put<T> => replace(undefined, entity);

/** Conditional where `old` was read as an item. A copy from inside another item is guarded by that one. */
export function writeBack<T extends Entity>(old: T | Stored<T>, next: T): Write {
  return REVISION in old ? replace(old, next) : overwrite(next);
}

/** For an item that another write in the same transaction guards. */
export const erase = (key: Key<Entity>): Write => ({ action: 'delete', key });

export function remove(old: Stored<Entity>): Write {
  return { action: 'delete', key: placementOf(old).key, expects: old[REVISION] };
}

export function stillUnchanged(old: Stored<Entity>): Check {
  return { action: 'check', key: placementOf(old).key, expects: old[REVISION] };
}

export const stillAbsent = (key: Key<Entity>): Write => ({ action: 'check', key, expects: null });

/**
 * The writes that turn one head's rows into another's; the head's own write guards them. A row that `isUnique`
 * keeps its key from other heads, so it must be new where it was not this head's.
 */
export function changeRows<Row extends Entity>(
  before: readonly Row[],
  after: readonly Row[],
  isUnique: (row: Row) => boolean,
): Write[] {
  const idOfRow = (row: Row): string => idOf(placementOf(row).key);
  const old = new Set(before.map(idOfRow));
  const kept = new Set(after.map(idOfRow));
  return [
    ...after.map((row) => (isUnique(row) && !old.has(idOfRow(row)) ? create(row) : overwrite(row))),
    ...before.filter((row) => !kept.has(idOfRow(row))).map((row) => erase(placementOf(row).key)),
  ];
}
