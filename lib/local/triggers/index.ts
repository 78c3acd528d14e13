import { setTimeout as sleep } from 'node:timers/promises';
import type { DynamoDBBatchResponse, DynamoDBRecord } from 'aws-lambda';
import type { Invoke } from '../functions/host.ts';
import { errorLine, type Log } from '../log.ts';
import type { ObjectCreated } from '../stores/s3/model.ts';
import type { AsyncTarget, StreamMapping, Wiring } from '../template/wiring.ts';
import { s3Event, scheduledEvent } from './events.ts';

/** Lambda waits one minute and then two; here a minute is a tenth of a second. */
const RETRY_STEP_MS = 100;

/** One S3 event, or one batch of stream records, on its way to a function. */
export interface Delivery {
  readonly source: 's3' | 'stream';
  readonly event: { readonly Records: readonly unknown[] };
  /** Invokes the function, with Lambda's retries. It never rejects. */
  readonly deliver: () => Promise<void>;
}

interface TriggerOptions {
  readonly wiring: Wiring;
  readonly invoke: Invoke;
  readonly region: string;
  readonly now: () => number;
  readonly log: Log;
  readonly dispatch: (delivery: Delivery) => Promise<void>;
}

export interface Triggers {
  readonly onObjectCreated: (object: ObjectCreated) => void;
  readonly onStreamRecords: (records: DynamoDBRecord[]) => Promise<void>;
  /** Resolves to what the scheduled function returns. A disabled schedule invokes nothing. */
  readonly runSchedule: () => Promise<unknown>;
  /** Waits for the deliveries under way, and says whether there were any. */
  finishDeliveries(): Promise<boolean>;
  /** Ends the retries. */
  readonly stop: () => void;
}

/** Lambda's event filtering, as far as the stack uses it: nested fields that each equal one of a list. */
function matchesPattern(pattern: unknown, value: unknown): boolean {
  if (Array.isArray(pattern)) return pattern.includes(value);
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(pattern as object).every(([field, inner]) =>
    matchesPattern(inner, Reflect.get(value, field)),
  );
}

export function createTriggers({ wiring, invoke, region, now, log, dispatch }: TriggerOptions): Triggers {
  const underWay = new Set<Promise<void>>();
  let stopped = false;

  function send(delivery: Delivery): Promise<void> {
    const sending = dispatch(delivery).finally(() => underWay.delete(sending));
    underWay.add(sending);
    return sending;
  }

  /** `attempt` says whether it succeeded. Where AWS would use the failure queue, this logs. */
  async function withRetries(
    { functionName, retryAttempts }: AsyncTarget,
    attempt: () => Promise<boolean>,
  ): Promise<void> {
    for (let retry = 0; retry <= retryAttempts; retry++) {
      if (retry > 0) await sleep(retry * RETRY_STEP_MS);
      if (stopped || (await attempt().catch(() => false))) return;
    }
    log(errorLine('An event failed every retry.', functionName));
  }

  function deliverBatch(mapping: StreamMapping, batch: DynamoDBRecord[]): Promise<void> {
    let Records = batch;
    return withRetries(mapping, async () => {
      const result = await invoke(mapping.functionName, JSON.stringify({ Records }));
      const failures = (result as Partial<DynamoDBBatchResponse> | null)?.batchItemFailures ?? [];
      // The next try starts at the lowest failure, so records after it run again.
      const firstFailed = Records.findIndex(({ dynamodb }) =>
        failures.some(({ itemIdentifier }) => itemIdentifier === dynamodb?.SequenceNumber),
      );
      Records = Records.slice(Math.max(firstFailed, 0));
      return failures.length === 0;
    });
  }

  async function feed(mapping: StreamMapping, records: readonly DynamoDBRecord[]): Promise<void> {
    const { filters, batchSize } = mapping;
    const wanted = records.filter((record) => filters.some((pattern) => matchesPattern(pattern, record)));
    for (let start = 0; start < wanted.length; start += batchSize) {
      const Records = wanted.slice(start, start + batchSize);
      await send({ source: 'stream', event: { Records }, deliver: () => deliverBatch(mapping, Records) });
    }
  }

  return {
    onObjectCreated(object) {
      const target = wiring.notifications.find(({ prefix }) => object.key.startsWith(prefix));
      if (!target) return;
      const event = s3Event(object, region, now());
      const attempt = (): Promise<boolean> =>
        invoke(target.functionName, JSON.stringify(event)).then(() => true);
      void send({ source: 's3', event, deliver: () => withRetries(target, attempt) });
    },
    async onStreamRecords(records) {
      await Promise.all(wiring.stream.mappings.map((mapping) => feed(mapping, records)));
      if (stopped) throw new Error('The runtime has stopped, so these records wait for its next start.');
    },
    runSchedule: async () =>
      wiring.schedule.isEnabled
        ? invoke(wiring.schedule.functionName, JSON.stringify(scheduledEvent(region, now())))
        : undefined,
    finishDeliveries: async () => (await Promise.all(underWay)).length > 0,
    stop() {
      stopped = true;
    },
  };
}
