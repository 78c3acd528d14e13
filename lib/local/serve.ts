import path from 'node:path';
import { ENV } from '../contract/environment.ts';
import { contextFromArguments, settingsFromContext } from '../stack/context.ts';
import * as host from './hostEnvironment.ts';
import { parsePublicUrls, type PublicUrls } from './publicUrls.ts';
import { type Runtime, type RuntimeOptions, startRuntime } from './runtime.ts';

export interface ServeOptions {
  /** Default: `PORT`, or else 3000. */
  readonly port?: number;
  /** Default: `STRATA_STORAGE_PORT`, or else a free one. */
  readonly storagePort?: number;
  /** Default: `STRATA_PUBLIC_URL`. */
  readonly publicUrl?: string;
  /** Default: `STRATA_STORAGE_PUBLIC_URL`. */
  readonly storagePublicUrl?: string;
  /** Default: `STRATA_DATA_DIR`, or else `.data`. */
  readonly dataDir?: string;
  /** Settings as cdk.json's context holds them. */
  readonly baseContext?: Readonly<Record<string, unknown>>;
  /** Settings as `key=value`, which win over `baseContext`. */
  readonly context?: readonly string[];
}

function addressesOf(options: ServeOptions): Pick<RuntimeOptions, 'port' | 'storagePort' | 'publicUrls'> {
  const port = host.parsePort(String(options.port ?? host.variable('PORT') ?? 3000));
  const storagePort = host.parsePort(
    String(options.storagePort ?? host.variable('STRATA_STORAGE_PORT') ?? 0),
    'storage port',
  );
  const publicUrls = parsePublicUrls(
    options.publicUrl ?? host.variable('STRATA_PUBLIC_URL'),
    options.storagePublicUrl ?? host.variable('STRATA_STORAGE_PUBLIC_URL'),
  );
  if (publicUrls && !(port && storagePort)) {
    throw new Error(
      'A proxy needs fixed ports to forward to. Set STRATA_STORAGE_PORT, and do not set PORT to 0.',
    );
  }
  return { port, storagePort, publicUrls };
}

/** Runs Strata until a signal ends the process. Resolves once it is up; its errors are worded for users. */
export async function serve(options: ServeOptions = {}): Promise<void> {
  const settings = settingsFromContext({
    ...options.baseContext,
    ...contextFromArguments(options.context ?? []),
  });
  const dataDir = path.resolve(options.dataDir ?? host.variable('STRATA_DATA_DIR') ?? '.data');
  const env = host.functionVariablesFromHost();
  const addresses = addressesOf(options);
  const upstream = host.upstreamFromHost();
  if (addresses.publicUrls) host.assertFitToPublish(upstream);
  // The SDK's version is pinned by the package, so its notice about later ones gives nothing to act on.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

  // The log may lie on a disk that fills. Unlike a command, a server goes on when its output fails.
  for (const output of [process.stdout, process.stderr]) {
    output.removeAllListeners('error').on('error', () => undefined);
  }

  const runtime = await startRuntime({
    ...addresses,
    dataDir,
    adminToken: host.adminTokenFromHost(),
    settings,
    env,
    upstream,
  });

  // Not `once`: under npm, one Ctrl-C arrives from both the terminal and npm.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => void runtime.close().then(() => process.exit(0)));
  }

  console.log(banner(runtime, dataDir, addresses.publicUrls));
  if (settings.virusTotal?.keyParameter !== undefined && !(ENV.virusTotalKey in env)) {
    console.log(
      `The malware check is off, as there is no SSM here. Set ${ENV.virusTotalKey} to turn it on.\n`,
    );
  }
}

const shellQuote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

const forwarding = ({ url, storage }: Runtime, publicUrls: PublicUrls): string => `
The proxy must forward:

  ${publicUrls.api} to ${url}
  ${publicUrls.storage} to ${storage.endpoints.s3}
`;

function banner(runtime: Runtime, dataDir: string, publicUrls?: PublicUrls): string {
  const { adminToken } = runtime;
  const url = publicUrls?.api ?? runtime.url;
  return `
Strata is running at ${url}

  Sign in      ${url}/#token=${encodeURIComponent(adminToken)}
  Admin token  ${adminToken}
  Data folder  ${dataDir}
${publicUrls ? forwarding(runtime, publicUrls) : ''}
Share a file:

  echo hello | curl -H ${shellQuote(`Authorization: Bearer ${adminToken}`)} -F 'file=@-;filename=hello.txt' ${url}/
`;
}
