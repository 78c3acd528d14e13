import { formatTable } from './format.ts';
import type { Output } from './output.ts';

/** Each heading, with how to fill its cell. */
export type Columns<Item> = Readonly<Record<string, (item: Item) => string>>;

export function tableOf<Item>(items: readonly Item[], columns: Columns<Item>): string[] {
  const rows = items.map((item) => Object.values(columns).map((cell) => cell(item)));
  return rows.length > 0 ? formatTable([Object.keys(columns), ...rows]) : [];
}

export function printList<Item>(
  output: Output,
  items: Item[],
  columns: Columns<Item>,
  ifEmpty?: string,
): void {
  if (items.length === 0 && ifEmpty) output.note(ifEmpty);
  output.result(items, tableOf(items, columns));
}
