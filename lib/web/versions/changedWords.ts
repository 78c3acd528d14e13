import { type ChangeObject, diffArrays } from 'diff';

/** Where less than this stays, the lines were rewritten, and marks would only be noise. */
const MIN_KEPT_SHARE = 0.3;

/** A stretch of a line. */
export interface Span {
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
export function changedWords(before: string[], after: string[], timeLimitMs: number): Lines | undefined {
  const changes = diffArrays(wordsOf(before), wordsOf(after), { timeout: timeLimitMs });
  if (!changes) return undefined;
  const kept = changes.flatMap(({ value, added, removed }) => (added || removed ? [] : value));
  if (inkOf(kept) < MIN_KEPT_SHARE * Math.min(inkOf(before), inkOf(after))) return undefined;
  return [
    ...linesOf(changes.filter(({ added }) => !added)),
    ...linesOf(changes.filter(({ removed }) => !removed)),
  ];
}
