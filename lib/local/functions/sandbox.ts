import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { MINUTE_MS } from '../../contract/limits.ts';
import { WORKER_FILE } from '../../stack/artifacts.ts';
import type { Clock } from '../clock.ts';
import type { Log } from '../log.ts';
import type { FunctionDefinition } from '../template/wiring.ts';
import type { Invocation, WorkerMessage, WorkerSetup } from './worker.ts';

const IDLE_MS = 5 * MINUTE_MS;

export interface SandboxOptions {
  readonly bundleFileOf: (functionName: string) => string;
  readonly clock?: Clock;
  readonly log: Log;
}

/** One thread. Unlike Lambda's sandboxes, it runs any number of invocations at a time. */
export interface Sandbox {
  readonly name: string;
  /** False once it has crashed, timed out or been idle for long. */
  isUsable(): boolean;
  invoke(eventJson: string): Promise<string>;
  stop(): Promise<void>;
}

export function startSandbox(
  { name, exportName, environment, timeoutMs }: FunctionDefinition,
  { bundleFileOf, clock, log }: SandboxOptions,
  onExit: () => void,
): Sandbox {
  const bundleUrl = pathToFileURL(bundleFileOf(name)).href;
  const workerData: WorkerSetup = { bundleUrl, exportName, clockOffsetMs: clock?.offsetMs };
  const worker = new Worker(WORKER_FILE, { workerData, env: environment, execArgv: [] });
  const running = new Map<string, (outcome: string | Error) => void>();
  let usable = true;
  let idleTimer: NodeJS.Timeout | undefined;
  let crash = new Error('The function stopped before it answered.');

  async function stop(): Promise<void> {
    usable = false;
    await worker.terminate();
  }

  function finish(requestId: string, outcome: string | Error): void {
    running.get(requestId)?.(outcome);
    running.delete(requestId);
    if (running.size > 0) return;
    clearTimeout(idleTimer);
    if (usable) idleTimer = setTimeout(() => void stop(), IDLE_MS).unref();
    else void stop();
  }

  worker.on('message', (message: WorkerMessage) => {
    if ('output' in message) log(message.output.trimEnd());
    else finish(message.requestId, 'failure' in message ? new Error(message.failure) : message.resultJson);
  });
  worker.on('error', (error) => {
    usable = false;
    crash = new Error(`The function crashed: ${String(error)}`);
  });
  worker.on('exit', () => {
    usable = false;
    clearTimeout(idleTimer);
    for (const requestId of running.keys()) finish(requestId, crash);
    onExit();
  });

  const invoke = (eventJson: string): Promise<string> =>
    new Promise((resolve, reject) => {
      const requestId = randomUUID();
      const timer = setTimeout(() => {
        // The thread ends as soon as its other invocations have.
        usable = false;
        finish(requestId, new Error(`The function timed out after ${timeoutMs / 1000} seconds.`));
      }, timeoutMs);
      running.set(requestId, (outcome) => {
        clearTimeout(timer);
        if (typeof outcome === 'string') resolve(outcome);
        else reject(outcome);
      });
      clearTimeout(idleTimer);
      worker.postMessage({ requestId, eventJson, deadlineMs: Date.now() + timeoutMs } satisfies Invocation);
    });

  return { name, isUsable: () => usable, invoke, stop };
}
