import { structuredPatch } from 'diff';
import { changedWords, type Span } from './changedWords.ts';

const CONTEXT_LINES = 3;
/** The comparison blocks the page, and takes quadratic time on texts with little in common. */
const TIME_LIMIT_MS = 2000;
const WORDS_TIME_LIMIT_MS = 500;

export interface DiffRow {
  readonly change: 'added' | 'removed' | 'kept' | 'note';
  readonly text: string;
  readonly oldLine?: number;
  readonly newLine?: number;
  /** The text again, where only some of its words changed. */
  readonly spans?: readonly Span[];
}

/** Each run of removed and added lines, between two that were kept. */
function editsIn(rows: readonly DiffRow[]): DiffRow[][] {
  const edits: DiffRow[][] = [[]];
  for (const row of rows) {
    if (row.change === 'kept') edits.push([]);
    else if (row.change !== 'note') edits.at(-1)?.push(row);
  }
  return edits;
}

/** Marks as many edits as there is time for, from the top. */
export function withChangedWords(rows: readonly DiffRow[]): DiffRow[] {
  const deadlineMs = Date.now() + WORDS_TIME_LIMIT_MS;
  const spans = new Map<DiffRow, Span[] | undefined>();
  for (const edit of editsIn(rows)) {
    const removed = edit.filter(({ change }) => change === 'removed');
    const added = edit.filter(({ change }) => change === 'added');
    const leftMs = deadlineMs - Date.now();
    if (removed.length === 0 || added.length === 0 || leftMs <= 0) continue;
    const marked = changedWords(
      removed.map(({ text }) => text),
      added.map(({ text }) => text),
      leftMs,
    );
    for (const [index, row] of [...removed, ...added].entries()) spans.set(row, marked?.[index]);
  }
  return rows.map((row) => ({ ...row, spans: spans.get(row) }));
}

/** The changed lines with a few around them, or `undefined` if finding them takes too long. */
export function diffRows(before: string, after: string): DiffRow[] | undefined {
  const options = { context: CONTEXT_LINES, stripTrailingCr: true, timeout: TIME_LIMIT_MS };
  const patch = structuredPatch('', '', before, after, '', '', options);
  return patch?.hunks.flatMap(({ oldStart, newStart, lines }) => {
    let oldLine = oldStart;
    let newLine = newStart;
    const rows = lines.map((line): DiffRow => {
      const text = line.slice(1);
      if (line.startsWith('+')) return { change: 'added', text, newLine: newLine++ };
      if (line.startsWith('-')) return { change: 'removed', text, oldLine: oldLine++ };
      if (line.startsWith(' ')) return { change: 'kept', text, oldLine: oldLine++, newLine: newLine++ };
      return { change: 'note', text: text.trim() };
    });
    return newStart > 1 ? [{ change: 'note', text: `From line ${newStart}` } as const, ...rows] : rows;
  });
}
