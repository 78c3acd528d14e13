import { formatSize, plural } from '../../wording/figures.ts';

export interface Sortable {
  readonly key: string;
  readonly name: string;
  /** What has none, such as a directory, comes first in every order. */
  readonly size: number | null;
  readonly date: string | null;
}

type Comparison = (a: Sortable, b: Sortable) => number;

const collator = new Intl.Collator(undefined, { numeric: true });

export const byName = (a: { name: string }, b: { name: string }): number => collator.compare(a.name, b.name);
const bySize: Comparison = (a, b) => (a.size ?? 0) - (b.size ?? 0);
const byDate: Comparison = (a, b) => (a.date && b.date ? Date.parse(a.date) - Date.parse(b.date) : 0);

const ORDERS = {
  name: ['Name, A to Z', byName],
  nameReversed: ['Name, Z to A', (a, b) => byName(b, a)],
  newest: ['Newest first', (a, b) => byDate(b, a)],
  oldest: ['Oldest first', byDate],
  largest: ['Largest first', (a, b) => bySize(b, a)],
  smallest: ['Smallest first', bySize],
} satisfies Record<string, [words: string, Comparison]>;

export type Order = keyof typeof ORDERS;

export const ORDER_OPTIONS = Object.entries(ORDERS).map(
  ([order, [words]]) => [order as Order, words] as const,
);

export function sorted<Item extends Sortable>(items: readonly Item[], order: Order): Item[] {
  const [, compare] = ORDERS[order];
  return items.toSorted(
    (a, b) => Number(b.size === null) - Number(a.size === null) || compare(a, b) || byName(a, b),
  );
}

const PLURALS = { directory: 'directories', folder: 'folders' };

/** Such as "2 directories, 14 files · 3 MB". The size is that of the files listed. */
export function countsOf(items: readonly Sortable[], holder: keyof typeof PLURALS = 'directory'): string {
  const sizes = items.flatMap(({ size }) => size ?? []);
  const holders = items.length - sizes.length;
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  return [
    holders > 0 && `${holders} ${holders === 1 ? holder : PLURALS[holder]}`,
    sizes.length > 0 && `${plural(sizes.length, 'file')} · ${formatSize(bytes)}`,
  ]
    .filter(Boolean)
    .join(', ');
}
