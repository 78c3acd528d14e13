import { ENV, type AdminTokenRequest } from '../contract/environment.ts';
import { MINUTE_MS } from '../contract/limits.ts';
import { bundleFile } from '../stack/artifacts.ts';
import type { StrataSettings } from '../stack/settings.ts';
import type { Clock } from './clock.ts';
import { claimDataFolder, keptSecret } from './dataFolder.ts';
import { localFunctions } from './functions/environment.ts';
import { hostFunctions, type Invoke } from './functions/host.ts';
import { proxiedCaller } from './gateway/caller.ts';
import { gatewayHandler } from './gateway/handler.ts';
import { bindGateway } from './gateway/server.ts';
import { errorLine, type Log } from './log.ts';
import type { PublicUrls } from './publicUrls.ts';
import { startStorage, type Endpoints, type StorageAccess, type Upstream } from './stores/index.ts';
import { loadTemplate } from './template/load.ts';
import { readWiring } from './template/wiring.ts';
import { createTriggers, type Delivery, type Triggers } from './triggers/index.ts';

/** Soon enough to pick up the uploads whose events died with the last run. */
const FIRST_TICK_MS = 2000;
const TTL_SWEEP_INTERVAL_MS = MINUTE_MS;

export interface RuntimeOptions {
  /** 0 picks a free one. */
  readonly port: number;
  /** Default: the last run's if it is free, or else any. */
  readonly storagePort?: number;
  /** Given only behind a proxy, whose word on the client's address is then taken. */
  readonly publicUrls?: PublicUrls;
  readonly dataDir: string;
  /** Default: one that is generated and kept in the data folder. */
  readonly adminToken?: string;
  readonly settings?: StrataSettings;
  /** More variables for every function. */
  readonly env?: Readonly<Record<string, string>>;
  readonly upstream?: Upstream;
  /** The name of both the table and the bucket. */
  readonly storageName?: string;
  /** Default: the real time. */
  readonly clock?: Clock;
  /** With `false`, the schedule and the TTL sweep run only when called. */
  readonly timers?: boolean;
  /** With `false`, the stores answer before their writes are on the disk. */
  readonly sync?: boolean;
  readonly log?: Log;
  /** Gives functions other addresses for the stores, such as a proxy's. */
  readonly wrapEndpoints?: (endpoints: Endpoints) => Endpoints;
  /** Runs the functions. Default: threads that end with the runtime. */
  readonly host?: typeof hostFunctions;
  readonly wrapInvoke?: (invoke: Invoke) => Invoke;
  /** Decides when, and how often, an event is delivered. Default: once, at once. */
  readonly dispatch?: (delivery: Delivery) => Promise<void>;
}

export interface Runtime {
  readonly url: string;
  readonly adminToken: string;
  readonly storage: StorageAccess;
  readonly invoke: Invoke;
  readonly runSchedule: () => Promise<unknown>;
  readonly expireItems: () => Promise<void>;
  /** Resolves when no event is in flight. */
  readonly settle: () => Promise<void>;
  readonly close: () => Promise<void>;
}

type OnClose = (close: () => unknown) => void;

/** Runs the synthesized stack on this machine. The bundles must have been built. */
export async function startRuntime(options: RuntimeOptions): Promise<Runtime> {
  const closers: (() => unknown)[] = [];
  let closing: Promise<void> | undefined;
  const closeAll = async (): Promise<void> => {
    for (const close of closers.toReversed()) await close();
  };
  try {
    const runtime = await assemble(options, (close) => closers.push(close));
    return { ...runtime, close: () => (closing ??= closeAll()) };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

async function assemble(options: RuntimeOptions, onClose: OnClose): Promise<Omit<Runtime, 'close'>> {
  const { dataDir, clock, log = console.log, upstream = {}, env = {}, storageName = 'strata' } = options;
  const { storagePort, publicUrls } = options;
  const dispatch = options.dispatch ?? (({ deliver }) => deliver());
  const now = clock?.now ?? Date.now;

  const gateway = await bindGateway(options.port);
  onClose(gateway.close);
  onClose(await claimDataFolder(dataDir));
  const template = await loadTemplate(options.settings ?? {}, dataDir);
  const wiring = readWiring(template);

  // A URL that the last run signed can bring an object before the functions are up. Prune finds that one.
  let onObjectCreated: Triggers['onObjectCreated'] = () => undefined;
  const { access, tableStore } = await startStorage({
    template,
    dataDir,
    name: storageName,
    upstream,
    fixedPort: storagePort,
    publicUrl: publicUrls?.storage,
    now,
    sync: options.sync,
    log,
    onObjectCreated: (object) => onObjectCreated(object),
    onClose,
  });

  const endpoints = options.wrapEndpoints?.(access.endpoints) ?? access.endpoints;
  const variables = { ...(publicUrls && { [ENV.bucketOrigin]: publicUrls.storage }), ...env };
  const definitions = localFunctions(template, { ...access, endpoints }, variables);
  const host = (options.host ?? hostFunctions)({ definitions, bundleFileOf: bundleFile, clock, log });
  onClose(host.close);
  const invoke = options.wrapInvoke?.(host.invoke) ?? host.invoke;

  const triggers = createTriggers({ wiring, invoke, region: access.region, now, log, dispatch });
  onClose(triggers.stop);
  const stream = wiring.stream.isEnabled
    ? tableStore.readStream(access.tableName, triggers.onStreamRecords)
    : undefined;
  onObjectCreated = triggers.onObjectCreated;

  const adminToken = options.adminToken ?? (await keptSecret(dataDir, 'admin-token'));
  await invoke(wiring.adminTokenFunction, JSON.stringify({ token: adminToken } satisfies AdminTokenRequest));

  if (options.timers ?? true) {
    onClose(repeat(triggers.runSchedule, wiring.schedule.intervalMs, log));
    onClose(repeat(tableStore.expireItems, TTL_SWEEP_INTERVAL_MS, log));
  }
  const callerOf = publicUrls && proxiedCaller(publicUrls.api, log);
  gateway.open(gatewayHandler({ routes: wiring.routes, invoke, now, callerOf }));
  // Closed first as well, so that requests in flight still have their functions and stores.
  onClose(gateway.close);

  return {
    url: gateway.url,
    adminToken,
    storage: access,
    invoke,
    runSchedule: triggers.runSchedule,
    expireItems: tableStore.expireItems,
    async settle() {
      do await stream?.drained();
      while (await triggers.finishDeliveries());
    },
  };
}

/** Returns the function that ends the repetition. */
function repeat(task: () => Promise<unknown>, intervalMs: number, log: Log): () => void {
  let timer = setTimeout(function tick() {
    timer = setTimeout(tick, intervalMs);
    task().catch((error: unknown) => log(errorLine(`A timed task failed: ${String(error)}`)));
  }, FIRST_TICK_MS);
  return () => clearTimeout(timer);
}
