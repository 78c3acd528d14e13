import { type ChangeObject, diffArrays, structuredPatch } from 'diff';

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

/** Where less than this stays, the lines were rewritten, and marks would only be noise. */
const MIN_KEPT_SHARE = 0.3;

/** A stretch of a line. */
interface Span {
  readonly text: string;
  readonly changed: boolean;
}

type Lines = Span[][];

// Thai and Japanese have no spaces to split at. Firefox has a segmenter only from version 125.
const segmenter = 'Segmenter' in Intl ? new Intl.Segmenter(undefined, { granularity: 'word' }) : undefined;

const wordsOfLine = (line: string): string[] =>
  segmenter ? Array.from(segmenter.segment(line), ({ segment }) => segment) : line.split(/(\s+)/);

const wordsOf = (lines: readonly string[]): string[] => lines.flatMap((line) => [...wordsOfLine(line), '\n']);

function linesOf(changes: readonly ChangeObject<string[]>[]): Lines {
  const lines: Lines = [[]];
  for (const { value, added, removed } of changes) {
    for (const [index, text] of value.join('').split('\n').entries()) {
      if (index > 0) lines.push([]);
      if (text) lines.at(-1)?.push({ text, changed: added || removed });
    }
  }
  return lines.slice(0, -1);
}

const inkOf = (texts: readonly string[]): number => texts.join('').replace(/\s/g, '').length;

/**
 * The spans of each line of `before`, and then of each line of `after`. The lines are compared as one text,
 * so a paragraph that was wrapped anew keeps its words. Gives `undefined` where marks would not help.
 */
function changedWords(before: string[], after: string[], timeLimitMs: number): Lines | undefined {
  const changes = diffArrays(wordsOf(before), wordsOf(after), { timeout: timeLimitMs });
  if (!changes) return undefined;
  const kept = changes.flatMap(({ value, added, removed }) => (added || removed ? [] : value));
  if (inkOf(kept) < MIN_KEPT_SHARE * Math.min(inkOf(before), inkOf(after))) return undefined;
  return [
    ...linesOf(changes.filter(({ added }) => !added)),
    ...linesOf(changes.filter(({ removed }) => !removed)),
  ];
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
