/** What a terminal would act on: control characters, and the marks that reorder text. */
export const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export const printable = (text: string): string => text.replace(UNPRINTABLE, escaped);

/** JSON.stringify escapes only the first 32 control characters. The line breaks left are its own. */
export function formatJson(value: unknown): string {
  return JSON.stringify(value, null, 2).split('\n').map(printable).join('\n');
}

/** In the local time zone, to the minute. */
export function formatTime(iso: string | null): string {
  if (iso === null) return 'never';
  const time = new Date(iso);
  const two = (value: number): string => String(value).padStart(2, '0');
  const day = `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())}`;
  return `${day} ${two(time.getHours())}:${two(time.getMinutes())}`;
}

export const formatSecond = (iso: string): string => `${formatTime(iso)}:${iso.slice(17, 19)}`;

/** For a figure that the server may still be counting, or that one of an earlier release lacks. */
export const formatCounted = (
  figure: number | null | undefined,
  format: (figure: number) => string,
): string => (typeof figure === 'number' ? format(figure) : '?');

/** For a word of a command that we suggest, so that it can be pasted into a shell. */
export const shellWord = (text: string): string =>
  /^[\p{L}\p{N}_./:@+-]+$/u.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

/** The last column is not padded, so text of any width or script belongs there. */
export function formatTable(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  return rows.map((row) =>
    row
      .map((cell, column) => (column === row.length - 1 ? cell : cell.padEnd(widths[column] ?? 0)))
      .join('  '),
  );
}

/** Each heading, with how to fill its cell. */
export type Columns<Item> = Readonly<Record<string, (item: Item) => string>>;

export function tableOf<Item>(items: readonly Item[], columns: Columns<Item>): string[] {
  const rows = items.map((item) => Object.values(columns).map((cell) => cell(item)));
  return rows.length > 0 ? formatTable([Object.keys(columns), ...rows]) : [];
}
