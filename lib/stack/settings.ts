import { en } from 'zod/locales';
import * as z from 'zod/mini';
import type { RuntimeSettings } from '../contract/environment.ts';
import { DAY_MS, GB, KB, MB } from '../contract/limits.ts';

/** Sizes are in bytes. docs/deploy.md describes each setting. */
export interface StrataSettings {
  /** The largest file that `POST /api/files/upload` takes. Default: 100 MB; at most 5 GB. */
  readonly maxUploadSize?: number;
  /** The largest chunked upload. Default: 10 GB; at most 50 GB. */
  readonly maxChunkedUploadSize?: number;
  /** What a new user gets. Default: 500 MB a file and 10 GB in all. A `null` quota is none. */
  readonly defaultPlan?: { readonly maxFileSize?: number; readonly quota?: number | null };
  /** Extensions and media types to add to or remove from the built-in deny-list. */
  readonly denyList?: { readonly add?: readonly string[]; readonly remove?: readonly string[] };
  /** A zip is refused if it unpacks to more than both. Default: 100 times its size, and 1 MB. */
  readonly zip?: { readonly maxRatio?: number; readonly harmlessSize?: number };
  /** The origins whose pages may call the API with a token, such as `https://example.com`, or `*`. Default: none. */
  readonly corsOrigins?: readonly string[];
  /** The retention curve, in milliseconds. Default: not enforced, 30 to 365 days, 256 MB. */
  readonly retention?: {
    readonly enforce?: boolean;
    readonly min?: number;
    readonly max?: number;
    readonly maxSize?: number;
  };
  /** How long the trash keeps things. Default: 30. */
  readonly trashDays?: number;
  /** Custom domains. Each certificate is in the stack's region; a hosted zone gets the DNS record. */
  readonly domains?: readonly {
    readonly name: string;
    readonly certificateArn: string;
    readonly hostedZone?: { readonly id: string; readonly name: string };
  }[];
  /** `keyParameter` names the SSM SecureString that holds the key. Default: no malware check. */
  readonly virusTotal?: { readonly keyParameter?: string; readonly refuseUnscanned?: boolean };
  /** Whether the table and the bucket outlive the stack. Default: true. */
  readonly retainData?: boolean;
  /**
   * Lambda's memory, and with it processor time. `validator` is for the functions that check large uploads, `api`
   * for all others. Default: 512; the validator gets more if `maxChunkedUploadSize` is raised.
   */
  readonly memoryMb?: { readonly api?: number; readonly validator?: number };
  /** Stops S3's notifications, the stream's consumers and the scheduled prune, for a restore. Default: false. */
  readonly pauseEvents?: boolean;
  /** Default: 30. */
  readonly logRetentionDays?: number;
  /** Requests a second for the whole API. Default: 100, in bursts of up to 200. */
  readonly throttle?: { readonly rate?: number; readonly burst?: number };
  /** Gets the alarms and the budget's warnings. */
  readonly alarmEmail?: string;
  /** A budget for the whole account. Needs `alarmEmail`. */
  readonly monthlyBudgetUsd?: number;
}

const LOG_RETENTION_DAYS = [
  1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 2192, 2557, 2922, 3288, 3653,
];

/** Lambda allows 4 KB for the whole environment; the other variables need well under 1 KB. */
const SETTINGS_VARIABLE_BYTES = 3 * KB;

/** The most that some new accounts allow a function. */
const DEFAULT_MEMORY_MB = 512;
/** Lambda hands out processor time by memory. Hashing cannot use more than this size's one processor. */
const WHOLE_PROCESSOR_MB = 1769;
const DEFAULT_CHUNKED_UPLOAD_BYTES = 10 * GB;

const HOST_NAME = /^(?=.{1,253}$)([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]*[a-z\d]$/;

const count = (unit: string): z.ZodMiniInt => {
  const error = `expected a whole number of ${unit}, 1 or more`;
  return z.int(error).check(z.gte(1, error));
};
const bytesUpTo = (gigabytes: number, reason: string): z.ZodMiniInt =>
  count('bytes').check(
    z.lte(gigabytes * GB, `expected at most ${gigabytes * GB} (${gigabytes} GB), ${reason}`),
  );
const MEMORY_ERROR = `expected a whole number of MB, from ${DEFAULT_MEMORY_MB} to 10240`;
const memoryMb = z
  .int(MEMORY_ERROR)
  .check(z.gte(DEFAULT_MEMORY_MB, MEMORY_ERROR), z.lte(10_240, MEMORY_ERROR));
const matching = (pattern: RegExp, what: string): z.ZodMiniString<string> =>
  z.string().check(z.trim(), z.regex(pattern, `expected ${what}`));
const hostName = z.string().check(
  z.overwrite((name) => name.trim().toLowerCase().replace(/\.$/, '')),
  z.regex(HOST_NAME, 'expected a host name such as files.example.com'),
);
const denyListEntries = z._default(
  z.array(
    z.string().check(
      z.overwrite((entry) => entry.trim().toLowerCase().replace(/^\./, '')),
      z.regex(/^([^\s./*]+|[\w.+-]+\/[\w.+-]+)$/, 'expected one extension (iso) or a media type (text/html)'),
    ),
  ),
  [],
);

const isOrigin = (text: string): boolean => /^https?:\/\/[^/*?#@\s]+\/?$/i.test(text) && URL.canParse(text);

const corsOrigin = z.string().check(
  z.trim(),
  z.refine(
    (text) => text === '*' || isOrigin(text),
    'expected * or an origin with no path, such as https://example.com',
  ),
  z.overwrite((text) => (isOrigin(text) ? new URL(text).origin : text)),
);

const domain = z
  .strictObject({
    name: hostName,
    // In someone's own app, the ARN may be a CDK token that is resolved only at deployment.
    certificateArn: matching(
      /^arn:[\w-]+:acm:[\w-]+:\d{12}:certificate\/.+|\$\{Token\[/,
      "an ACM certificate's ARN",
    ),
    hostedZone: z.optional(z.strictObject({ id: matching(/^\S+$/, "a hosted zone's id"), name: hostName })),
  })
  .check(
    z.refine(({ name, hostedZone }) => !hostedZone || `.${name}`.endsWith(`.${hostedZone.name}`), {
      error: 'the name must lie within its hosted zone',
    }),
  );

/** Settings that belong together, and that can be left out one by one or as a whole. */
const group = <Shape extends Record<string, z.ZodMiniDefault | z.ZodMiniOptional>>(
  shape: Shape,
): z.ZodMiniPrefault<z.ZodMiniObject<Shape, z.core.$strict>> =>
  z.prefault(z.strictObject(shape), {} as never);

const domains = z
  .array(domain)
  .check(
    z.refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'a name is listed twice'),
  );

const schema = z
  .strictObject({
    maxUploadSize: z._default(bytesUpTo(5, 'the most that S3 takes in one PUT'), 100 * MB),
    maxChunkedUploadSize: z._default(
      bytesUpTo(50, 'the most that one function can hash in time'),
      DEFAULT_CHUNKED_UPLOAD_BYTES,
    ),
    defaultPlan: group({
      maxFileSize: z._default(count('bytes'), 500 * MB),
      quota: z._default(z.nullable(count('bytes')), 10 * GB),
    }),
    denyList: group({ add: denyListEntries, remove: denyListEntries }),
    zip: group({
      maxRatio: z._default(count('times'), 100),
      harmlessSize: z._default(count('bytes'), MB),
    }),
    corsOrigins: z._default(z.array(corsOrigin), []),
    retention: group({
      enforce: z._default(z.boolean(), false),
      min: z._default(count('milliseconds'), 30 * DAY_MS),
      max: z._default(count('milliseconds'), 365 * DAY_MS),
      maxSize: z._default(count('bytes'), 256 * MB),
    }).check(
      z.refine(
        ({ min, max }) => min <= max,
        'min (30 days unless set) must not exceed max (365 days unless set)',
      ),
    ),
    trashDays: z._default(count('days').check(z.lte(36_500, 'expected at most 36500 days')), 30),
    domains: z._default(domains, []),
    virusTotal: group({
      keyParameter: z.optional(
        matching(
          /^(?=.{1,256}$)(?![\da-f]{64}$)([\w.-]+|(\/[\w.-]+)+)$/,
          'the name of an SSM parameter, such as /strata/virustotal, and never the key itself',
        ),
      ),
      refuseUnscanned: z._default(z.boolean(), false),
    }),
    retainData: z._default(z.boolean(), true),
    memoryMb: group({ api: z._default(memoryMb, DEFAULT_MEMORY_MB), validator: z.optional(memoryMb) }),
    pauseEvents: z._default(z.boolean(), false),
    logRetentionDays: z._default(z.literal(LOG_RETENTION_DAYS), 30),
    throttle: group({
      rate: z._default(count('requests a second'), 100),
      burst: z._default(count('requests'), 200),
    }),
    alarmEmail: z.optional(z.email()),
    monthlyBudgetUsd: z.optional(z.number().check(z.positive())),
  })
  .check(
    z.refine((given) => given.monthlyBudgetUsd === undefined || given.alarmEmail !== undefined, {
      path: ['monthlyBudgetUsd'],
      error: 'a budget needs alarmEmail, to send its warnings to',
    }),
  );

export type ResolvedSettings = z.output<typeof schema>;

/** Fills in the defaults, or throws an error that names every wrong setting. */
export function resolveSettings(settings: unknown): ResolvedSettings {
  const result = schema.safeParse(settings, { error: en().localeError });
  if (!result.success) {
    const lines = result.error.issues.flatMap((issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => `${[...issue.path, key].join('.')}: there is no such setting`)
        : `${issue.path.join('.')}: ${issue.message}`,
    );
    throw settingsError(lines);
  }

  const sizeBytes = Buffer.byteLength(JSON.stringify(runtimeSettingsOf(result.data)));
  if (sizeBytes > SETTINGS_VARIABLE_BYTES) {
    throw settingsError([
      `denyList, domains, corsOrigins: these make the settings ${sizeBytes} bytes long, and Lambda's 4 KB environment has room for ${SETTINGS_VARIABLE_BYTES}`,
    ]);
  }
  return result.data;
}

const settingsError = (lines: string[]): Error =>
  new Error(["Strata's settings are not valid (see docs/deploy.md):", ...lines].join('\n  '));

/** Unless it is set, it grows with the largest upload, so that checking that one takes no longer. */
export function validatorMemoryMb({ memoryMb, maxChunkedUploadSize }: ResolvedSettings): number {
  const inProportion = Math.ceil((DEFAULT_MEMORY_MB * maxChunkedUploadSize) / DEFAULT_CHUNKED_UPLOAD_BYTES);
  return memoryMb.validator ?? Math.min(Math.max(inProportion, DEFAULT_MEMORY_MB), WHOLE_PROCESSOR_MB);
}

export const runtimeSettingsOf = (settings: ResolvedSettings): RuntimeSettings => ({
  maxUploadSize: settings.maxUploadSize,
  maxChunkedUploadSize: settings.maxChunkedUploadSize,
  defaultPlan: settings.defaultPlan,
  denyList: settings.denyList,
  retention: settings.retention,
  domains: settings.domains.map(({ name }) => name),
  refuseUnscanned: settings.virusTotal.refuseUnscanned,
  trashDays: settings.trashDays,
  zip: settings.zip,
  corsOrigins: settings.corsOrigins,
});
