import { setImmediate } from 'node:timers/promises';

// Work on many files calls the disk synchronously: a trip to Node's thread pool costs more than such a call does.

const TURN_MS = 5;

let turnEndsAtMs = 0;
let pause: Promise<void> | undefined;

/** Now and then lets transfers and Ctrl-C in between such calls. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (performance.now() < turnEndsAtMs) return undefined;
  pause ??= setImmediate().then(() => {
    pause = undefined;
    turnEndsAtMs = performance.now() + TURN_MS;
  });
  return pause;
}
