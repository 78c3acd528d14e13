// Usage: npm run bench -- [--full] [--files N] [GROUP…]
import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { buildBundles } from '../../lib/build/bundles.ts';
import { buildScripts } from '../../lib/build/scripts.ts';
import { GB, KB } from '../../lib/contract/limits.ts';
import { startCeph } from '../real/servers.ts';
import { coldStart } from './coldStart.ts';
import { knownContent } from './knownContent.ts';
import { load } from './load.ts';
import { printRow, type Row, TABLE_HEAD } from './measure.ts';
import { heaviestWork, pictureMemory, validatorMemory } from './memory.ts';
import { FULL, type Plan, QUICK } from './plan.ts';
import { manyFiles, manySpans, manyVersions } from './scale.ts';
import { type BenchStack, type Delays, startBenchStack } from './stack.ts';
import { startUp } from './startUp.ts';
import { download, uploads } from './transfers.ts';
import { tree } from './tree.ts';

const DELAYS: Delays = { clientMs: 30, awsMs: 5 };

const isInstalled = (command: string) => spawnSync(command, ['--version']).status === 0;
const skipped = (work: string, note: string): Row => ({ work, ours: 'skipped', note });

async function* labelled(label: string, ...parts: AsyncIterable<Row>[]): AsyncGenerator<Row> {
  for (const rows of parts) for await (const row of rows) yield { ...row, work: `${row.work}, ${label}` };
}

/** The groups share one Ceph, started by the first that needs it. */
let startingCeph: ReturnType<typeof startCeph> | undefined;
const stopCeph = async () => (await startingCeph?.catch(() => undefined))?.stop();

/** The table stays embedded, and all sides reach Ceph through the runtime's pass-through. */
async function* onCeph(partsOf: (stack: BenchStack, ceph) => AsyncIterable<Row>[], delays?: Delays) {
  if (!isInstalled('radosgw')) return yield skipped('On Ceph', '`npm run test:real` installs it');
  const ceph = await (startingCeph ??= startCeph());
  const {
    AWS_ENDPOINT_URL_S3: s3,
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
  } = ceph.env;
  await using stack = await startBenchStack({ s3, credentials: { accessKeyId, secretAccessKey } }, delays);
  const label = delays ? `Ceph, ${delays.clientMs} ms a request and ${delays.awsMs} ms a call` : 'Ceph';
  yield* labelled(label, ...partsOf(stack, ceph));
}

async function* againstRclone(stack: BenchStack, count: number, rounds: number): AsyncGenerator<Row> {
  if (isInstalled('rclone')) yield* tree(stack, count, rounds);
  else yield skipped('Push, pull and rewind', 'install rclone');
}

const GROUPS: Record<string, (plan: Plan) => AsyncIterable<Row>> = {
  async *transfers(plan) {
    await using stack = await startBenchStack();
    yield* labelled('embedded S3', uploads(stack, plan.uploadSizes, plan), download(stack));
  },
  ceph: (plan) => onCeph((stack, ceph) => [uploads(stack, plan.uploadSizes, plan, ceph), download(stack)]),
  tree: (plan) => onCeph((stack) => [againstRclone(stack, plan.treeFiles, plan.treeRounds)]),
  // Its times are mostly waiting, and so vary little.
  delayed: (plan) =>
    onCeph(
      (stack, ceph) => [uploads(stack, [KB], QUICK, ceph), againstRclone(stack, plan.delayedTreeFiles, 1)],
      DELAYS,
    ),
  manyFiles,
  coldStart,
  knownContent,
  manyVersions,
  manySpans,
  validatorMemory,
  heaviestWork,
  pictureMemory,
  load,
  startUp,
};
const QUICK_GROUPS = ['ceph', 'tree', 'delayed', 'manyFiles', 'coldStart'];

function refuse(): never {
  console.error(
    'Usage: npm run bench -- [--full] [--files N] [GROUP…]\n' +
      `  GROUP      any of ${Object.keys(GROUPS).join(', ')}\n` +
      `             (default: ${QUICK_GROUPS.join(', ')})\n` +
      '  --full     larger sizes and more rounds, and by default every group\n' +
      '  --files N  the size of the tree that is pushed',
  );
  process.exit(2);
}

function readArguments(): { names: string[]; plan: Plan } {
  const options = { full: { type: 'boolean' }, files: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const names = positionals.length > 0 ? positionals : values.full ? Object.keys(GROUPS) : QUICK_GROUPS;
  if (!names.every((name) => Object.hasOwn(GROUPS, name)) || !/^[1-9]\d*$/.test(values.files ?? '1'))
    refuse();
  const files = values.files && { treeFiles: Number(values.files), delayedTreeFiles: Number(values.files) };
  return { names, plan: { ...(values.full ? FULL : QUICK), ...files } };
}

const { names, plan } = await Promise.try(readArguments).catch(refuse);

// Ceph runs as daemons, which would outlive this process.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(signal, () => stopCeph().finally(() => process.exit(130)));

process.env.AWS_EC2_METADATA_DISABLED = 'true';
await Promise.all([buildBundles(), buildScripts()]);
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / GB)} GB, Node ${process.version}\n`,
);
console.log(TABLE_HEAD);
const took = [];
try {
  for (const name of names) {
    const start = performance.now();
    for await (const row of GROUPS[name](plan)) printRow(row);
    took.push(`${name} ${Math.round((performance.now() - start) / 1000)} s`);
  }
} finally {
  await stopCeph();
}
console.log(`\nTook: ${took.join(', ')}.`);
