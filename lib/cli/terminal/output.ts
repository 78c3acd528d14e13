import { EXIT, failureOf, systemCodeOf } from '../failure.ts';
import { type Columns, formatJson, printable, tableOf } from './format.ts';

const write = (stream: NodeJS.WriteStream, lines: readonly string[]): void => {
  if (lines.length > 0) stream.write(`${lines.map(printable).join('\n')}\n`);
};

/** Results go to standard output, and all that is only for people to standard error. */
export const output = {
  /** Whether `--json` was given. A process runs one command, which sets this. */
  json: false,
  /** The command's one result: the value under `--json`, the lines otherwise. */
  result(value: unknown, lines: readonly string[] = []): void {
    if (output.json) process.stdout.write(`${formatJson(value)}\n`);
    else write(process.stdout, lines);
  },
  list<Item>(items: Item[], columns: Columns<Item>, ifEmpty?: string): void {
    if (items.length === 0 && ifEmpty) output.note(ifEmpty);
    output.result(items, tableOf(items, columns));
  },
  /** Part of a result as it comes. `--json` drops it. */
  print: (...lines: string[]): void => write(process.stdout, output.json ? [] : lines),
  /** `--json` drops it. */
  note: (...lines: string[]): void => write(process.stderr, output.json ? [] : lines),
  warn: (...lines: string[]): void => write(process.stderr, lines),
};

let outputIsOnlyALog = false;

/** `strata ls | head` closes the pipe early, and that is no fault. */
export function watchStandardOutput(): void {
  process.stdout.on('error', (error) => {
    const isClosed = systemCodeOf(error) === 'EPIPE';
    if (isClosed && outputIsOnlyALog) return;
    if (!isClosed) output.warn(`strata: ${failureOf(error).message}`);
    process.exit(isClosed ? EXIT.ok : EXIT.failed);
  });
}

/** Otherwise `strata push DIR | head` would stop halfway, and exit as if it were done. */
export function carryOnIfPipeCloses(): void {
  outputIsOnlyALog = true;
}
