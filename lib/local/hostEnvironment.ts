import path from 'node:path';
import { ENV } from '../contract/environment.ts';
import { parsePublicUrls } from './publicUrls.ts';
import type { RuntimeOptions } from './runtime.ts';
import type { Upstream } from './stores/index.ts';

const MIN_TOKEN_LENGTH = 32;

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

/** An empty variable counts as unset, as `PORT= npm start` means. */
const variable = (name: string): string | undefined => process.env[name] || undefined;

/** What was given, or else what the host's variables say. Its errors are worded for users. */
export function runtimeOptionsOf(
  given: ServeOptions,
): RuntimeOptions & Required<Pick<RuntimeOptions, 'env'>> {
  const dataDir = path.resolve(given.dataDir ?? variable('STRATA_DATA_DIR') ?? '.data');
  const port = parsePort(given.port ?? variable('PORT') ?? 3000, 'port');
  const storagePort = parsePort(given.storagePort ?? variable('STRATA_STORAGE_PORT') ?? 0, 'storage port');
  const publicUrls = parsePublicUrls(
    given.publicUrl ?? variable('STRATA_PUBLIC_URL'),
    given.storagePublicUrl ?? variable('STRATA_STORAGE_PUBLIC_URL'),
  );
  if (publicUrls && !(port && storagePort)) {
    throw new Error(
      'A proxy needs fixed ports to forward to. Set STRATA_STORAGE_PORT, and do not set PORT to 0.',
    );
  }
  const upstream = upstreamFromHost();
  if (publicUrls) assertFitToPublish(upstream);
  const adminToken = adminTokenFromHost();
  return { dataDir, port, storagePort, publicUrls, upstream, adminToken, env: functionVariablesFromHost() };
}

function parsePort(given: number | string, what: string): number {
  const text = String(given);
  if (/^\d+$/.test(text.trim()) && Number(text) <= 65_535) return Number(text);
  throw new Error(`The ${what} must be a number from 0 to 65535, not "${text}".`);
}

function adminTokenFromHost(): string | undefined {
  const token = variable('STRATA_ADMIN_TOKEN')?.trim();
  if (token === undefined || token.length >= MIN_TOKEN_LENGTH) return token;
  throw new Error(
    `STRATA_ADMIN_TOKEN has ${token.length} characters and needs ${MIN_TOKEN_LENGTH} or more. Unset it to have one generated.`,
  );
}

/** The only variables of the host's that functions see. */
function functionVariablesFromHost(): Record<string, string> {
  const names = [ENV.virusTotalKey, ENV.virusTotalEndpoint].filter(variable);
  return Object.fromEntries(names.map((name) => [name, String(variable(name))]));
}

/** The host's AWS keys and region count only when it names a server to use them on. */
export function upstreamFromHost(): Upstream {
  const [s3, dynamodb] = ['AWS_ENDPOINT_URL_S3', 'AWS_ENDPOINT_URL_DYNAMODB'].map(endpoint);
  if (s3 === undefined && dynamodb === undefined) return {};
  const [accessKeyId, secretAccessKey] = ['AWS_ACCESS_KEY_ID', 'AWS_SECRET_ACCESS_KEY'].map(variable);
  const credentials = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined;
  return { s3, dynamodb, credentials, region: variable('AWS_REGION') };
}

/** The storage checks signatures with this key, even where it was given only for another DynamoDB. */
function assertFitToPublish({ credentials }: Upstream): void {
  if (!credentials || credentials.secretAccessKey.length >= MIN_TOKEN_LENGTH) return;
  throw new Error(
    `With a public URL, AWS_SECRET_ACCESS_KEY needs ${MIN_TOKEN_LENGTH} characters or more, as whoever guesses it can read every file.`,
  );
}

function endpoint(name: string): string | undefined {
  const url = variable(name);
  if (url === undefined || (/^https?:\/\//.test(url) && URL.canParse(url))) return url;
  throw new Error(`${name} must be a URL such as http://127.0.0.1:9000, not "${url}".`);
}
