import path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { PACKAGE_ROOT } from '../stack/artifacts.ts';
import { inlineRoutes } from './esbuild.ts';

export const DIST_DIR = path.join(PACKAGE_ROOT, 'dist');

export const LIBRARIES = {
  client: 'lib/client/node.ts',
  'client.browser': 'lib/client/index.ts',
  cdk: 'lib/stack/index.ts',
};

/** Splitting keeps what is imported lazily, such as the local runtime, out of the command's start-up. */
export const SCRIPT_OPTIONS = {
  absWorkingDir: PACKAGE_ROOT,
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  plugins: [inlineRoutes],
  logLevel: 'warning',
} satisfies BuildOptions;

export async function buildScripts(): Promise<void> {
  const entryPoints = { strata: 'bin/strata.ts', ...LIBRARIES };
  await build({ ...SCRIPT_OPTIONS, entryPoints, outdir: DIST_DIR, packages: 'external' });
}
