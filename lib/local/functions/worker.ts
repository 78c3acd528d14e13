// Runs one function's bundle in a thread, in the place of Lambda's runtime.
import { parentPort, workerData } from 'node:worker_threads';
import type { Context } from 'aws-lambda';
import { shiftDate } from '../clock.ts';

export interface WorkerSetup {
  readonly bundleUrl: string;
  readonly exportName: string;
  readonly clockOffsetMs: Float64Array | undefined;
}

/** Events and results cross as JSON, as they do in Lambda. */
export interface Invocation {
  readonly requestId: string;
  readonly eventJson: string;
  /** By the real clock. */
  readonly deadlineMs: number;
}

export type WorkerMessage =
  | { readonly output: string }
  | { readonly requestId: string; readonly resultJson: string }
  | { readonly requestId: string; readonly failure: string };

type Handler = (event: unknown, context: Partial<Context>) => Promise<unknown>;

const { bundleUrl, exportName, clockOffsetMs } = workerData as WorkerSetup;
const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

const realNow = Date.now;
if (clockOffsetMs) shiftDate(clockOffsetMs);

// On the same channel as results, so that an invocation's log lines arrive before its answer.
for (const stream of [process.stdout, process.stderr]) {
  stream.write = (chunk: string | Uint8Array) => {
    send({ output: Buffer.from(chunk).toString() });
    return true;
  };
}

const handler = ((await import(bundleUrl)) as Record<string, Handler | undefined>)[exportName];
if (!handler) throw new Error(`${bundleUrl} does not export "${exportName}".`);

const { AWS_LAMBDA_FUNCTION_NAME: functionName = '', AWS_REGION: region = '' } = process.env;

parentPort?.on('message', ({ requestId, eventJson, deadlineMs }: Invocation) => {
  const context = {
    awsRequestId: requestId,
    functionName,
    functionVersion: '$LATEST',
    invokedFunctionArn: `arn:aws:lambda:${region}:000000000000:function:${functionName}`,
    memoryLimitInMB: process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    getRemainingTimeInMillis: () => deadlineMs - realNow(),
  };
  const invoke = async (): Promise<string> =>
    JSON.stringify((await handler(JSON.parse(eventJson), context)) ?? null);
  invoke().then(
    (resultJson) => send({ requestId, resultJson }),
    (error: unknown) => send({ requestId, failure: String(error) }),
  );
});
