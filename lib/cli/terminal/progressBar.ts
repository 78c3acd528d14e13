import type { Progress } from '../../client/node.ts';
import { describeSpeed, speedometer } from '../../wording/speed.ts';
import { printable } from './format.ts';

const REDRAW_MS = 100;
const BAR_CELLS = 20;
const CLEAR_LINE = '\r\x1b[K';
/** With wrapping off, the terminal itself cuts a long line, however wide its characters are. */
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

export function formatBar(done: number, total: number): string {
  const share = total === 0 ? 1 : Math.min(done / total, 1);
  const bar = '█'.repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  return `${bar} ${String(Math.floor(share * 100)).padStart(3)}%`;
}

function describe({ phase, bytes, totalBytes }: Progress, bytesPerSecond: number | undefined): string {
  if (phase === 'checking') return 'checking on the server';
  const done = `${phase} ${formatBar(bytes, totalBytes)}`;
  if (bytesPerSecond === undefined) return done;
  const { speed, timeLeft } = describeSpeed(bytesPerSecond, totalBytes - bytes);
  return `${done} ${speed.padStart(10)} ${timeLeft.padStart(6)}`;
}

const isDrawable = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

/** Makes room for a line of output. The next redraw brings the status back below it. */
export function wipeStatusLine(): void {
  if (isDrawable()) process.stderr.write(CLEAR_LINE);
}

/** Runs work under a line that it keeps up to date, if standard error is a terminal, and wipes it afterwards. */
export async function withStatusLine<Result>(
  work: (show: (line: string, options?: { atOnce: boolean }) => void) => Promise<Result>,
): Promise<Result> {
  let drawnAtMs = -Infinity;
  try {
    return await work((line, options) => {
      if (!isDrawable() || (!options?.atOnce && performance.now() - drawnAtMs < REDRAW_MS)) return;
      drawnAtMs = performance.now();
      process.stderr.write(CLEAR_LINE + WRAP_OFF + printable(line) + WRAP_ON);
    });
  } finally {
    wipeStatusLine();
  }
}

export function withProgressBar<Result>(
  label: string,
  transfer: (onProgress: ((progress: Progress) => void) | undefined) => Promise<Result>,
): Promise<Result> {
  if (!isDrawable()) return transfer(undefined);
  let phase: Progress['phase'] | undefined;
  let measure = speedometer();
  return withStatusLine((show) =>
    transfer((progress) => {
      const atOnce = phase !== progress.phase;
      if (atOnce) measure = speedometer();
      phase = progress.phase;
      show(`${describe(progress, measure(progress.bytes))}  ${label}`, { atOnce });
    }),
  );
}
