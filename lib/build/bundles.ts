import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeAtomically } from '../local/disk.ts';
import { tryLock } from '../local/processLock.ts';
import {
  BUILD_DIR,
  bundleFile,
  entryFile,
  FUNCTION_NAMES,
  PACKAGE_ROOT,
  STACK_ID_FILE,
  WORKER_FILE,
} from '../stack/artifacts.ts';
import type { Target } from './compile.ts';

const MANIFEST_FILE = path.join(BUILD_DIR, 'manifest.json');
const LOCK_FILE = path.join(BUILD_DIR, 'lock');

/** The contract is among them because the route table is inlined, which hides what it was made from. */
const INPUTS_OF_EVERY_BUNDLE = [
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'lib/build/',
  'lib/contract/',
];
const INPUTS_OF_THE_TEMPLATE = [
  'package-lock.json',
  'lib/stack/',
  'lib/contract/',
  'lib/local/template/synthesize.ts',
];

/** What each bundle was last built from, by entry point. */
type Manifest = Record<string, { inputs: string[]; fingerprint: string } | undefined>;

const TARGETS: readonly Target[] = [
  ...FUNCTION_NAMES.map((name) => ({ entry: entryFile(name), output: bundleFile(name) })),
  { entry: 'lib/local/functions/worker.ts', output: WORKER_FILE },
];

/** The size and time of change of every source file, by its path from the package's root. */
type Snapshot = ReadonlyMap<string, string>;

function snapshotSources(): Snapshot {
  const sources = ['lambdas', 'lib'].flatMap((dir) =>
    readdirSync(path.join(PACKAGE_ROOT, dir), { recursive: true, encoding: 'utf8' }).map((file) =>
      [dir, ...file.split(path.sep)].join('/'),
    ),
  );
  const snapshot = new Map<string, string>();
  for (const file of [...sources, 'package.json', 'package-lock.json', 'tsconfig.json'].sort()) {
    const stats = statSync(path.join(PACKAGE_ROOT, file), { throwIfNoEntry: false });
    if (stats?.isFile()) snapshot.set(file, `${stats.size}:${stats.mtimeMs}`);
  }
  return snapshot;
}

/** Changes when any file does whose path starts with one of `inputs`, so a folder may stand for its files. */
function fingerprint(snapshot: Snapshot, inputs: readonly string[]): string {
  const files = [...snapshot].filter(([file]) => inputs.some((input) => file.startsWith(input)));
  return createHash('sha256').update(JSON.stringify(files)).digest('hex');
}

/** Brings the bundles folder up to date with the sources. Several processes may call this at once. */
export async function buildBundles(): Promise<void> {
  let lock = await tryLock(LOCK_FILE);
  while (!('release' in lock)) lock = await sleep(100).then(() => tryLock(LOCK_FILE));
  try {
    // Taken before the build, so that a file edited meanwhile counts as changed next time.
    const snapshot = snapshotSources();
    await rebuildStale(snapshot);
    await writeAtomically(STACK_ID_FILE, fingerprint(snapshot, INPUTS_OF_THE_TEMPLATE));
  } finally {
    await lock.release();
  }
}

async function rebuildStale(snapshot: Snapshot): Promise<void> {
  const manifest = existsSync(MANIFEST_FILE)
    ? (JSON.parse(await readFile(MANIFEST_FILE, 'utf8')) as Manifest)
    : {};
  const stale = TARGETS.filter(({ entry, output }) => {
    const built = manifest[entry];
    return !built || !existsSync(output) || built.fingerprint !== fingerprint(snapshot, built.inputs);
  });
  if (stale.length === 0) return;

  const { compile } = await import('./compile.ts');
  for (const { entry, output, code, companions, sources } of await compile(stale)) {
    for (const [name, content] of Object.entries(companions))
      await writeAtomically(path.join(path.dirname(output), name), content);
    await writeAtomically(output, code);
    const inputs = [...INPUTS_OF_EVERY_BUNDLE, ...sources];
    manifest[entry] = { inputs, fingerprint: fingerprint(snapshot, inputs) };
  }
  await writeAtomically(MANIFEST_FILE, JSON.stringify(manifest));
}
