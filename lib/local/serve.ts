import { ENV } from '../contract/environment.ts';
import { contextFromArguments, settingsFromContext } from '../stack/context.ts';
import { runtimeOptionsOf, type ServeOptions } from './hostEnvironment.ts';
import type { PublicUrls } from './publicUrls.ts';
import { type Runtime, type RuntimeOptions, startRuntime } from './runtime.ts';

/** Runs Strata until a signal ends the process. Resolves once it is up; its errors are worded for users. */
export async function serve(options: ServeOptions = {}): Promise<void> {
  const settings = settingsFromContext({
    ...options.baseContext,
    ...contextFromArguments(options.context ?? []),
  });
  const fromHost = runtimeOptionsOf(options);
  // The SDK's version is pinned by the package, so its notice about later ones gives nothing to act on.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

  // The log may lie on a disk that fills. Unlike a command, a server goes on when its output fails.
  for (const output of [process.stdout, process.stderr]) {
    output.removeAllListeners('error').on('error', () => undefined);
  }

  const runtime = await startRuntime({ ...fromHost, settings });

  // Not `once`: under npm, one Ctrl-C arrives from both the terminal and npm.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => void runtime.close().then(() => process.exit(0)));
  }

  console.log(banner(runtime, fromHost));
  if (settings.virusTotal?.keyParameter !== undefined && !(ENV.virusTotalKey in fromHost.env)) {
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

function banner(runtime: Runtime, { dataDir, publicUrls }: RuntimeOptions): string {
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
