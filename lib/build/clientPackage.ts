import { copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import full from '../../package.json' with { type: 'json' };
import { BUILD_DIR, PACKAGE_ROOT } from '../stack/artifacts.ts';
import { copyDeclarations } from './copyDeclarations.ts';
import { inlineRoutes, replacing } from './esbuild.ts';
import { SCRIPT_OPTIONS } from './scripts.ts';

const NAME = 'strata-client';
const OUT_DIR = path.join(BUILD_DIR, NAME);

/** What the command loads on demand and this package lacks: the local runtime, and the AWS SDK. */
const LEFT_OUT = {
  'strata serve': /local[\\/]serve\.ts$/,
  'strata admin first-token': /cli[\\/]admin[\\/]adminToken\.ts$/,
};

const plugins = [
  inlineRoutes,
  replacing(/cli[\\/]version\.ts$/, `export const packageVersion = () => ${JSON.stringify(full.version)};`),
  ...Object.entries(LEFT_OUT).map(([command, filter]) => {
    const message = `"${command}" needs the full package. Uninstall ${NAME}, and install ${full.name} in its place.`;
    return replacing(filter, `throw new Error(${JSON.stringify(message)});`);
  }),
];

/** Resolves to the files that went in. */
async function bundle(options: BuildOptions): Promise<string[]> {
  const outdir = path.join(OUT_DIR, 'dist');
  const { metafile } = await build({ ...SCRIPT_OPTIONS, ...options, outdir, plugins, metafile: true });
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}

const LIBRARY_DIR = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/;

async function noticeOf(dir: string): Promise<string> {
  const name = dir.replace(LIBRARY_DIR, '$1');
  const file = (await readdir(path.join(PACKAGE_ROOT, dir))).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file to ship with its code.`);
  return `== ${name}\n\n${await readFile(path.join(PACKAGE_ROOT, dir, file), 'utf8')}`;
}

/** The licences of the libraries that `files`, given from the package's root, belong to. */
async function licenseNotices(files: readonly string[]): Promise<string> {
  const dirs = new Set(files.flatMap((file) => LIBRARY_DIR.exec(file)?.[0] ?? []));
  const notices = await Promise.all([...dirs].sort().map(noticeOf));
  return ['This package holds parts of these libraries.\n', ...notices].join('\n');
}

/**
 * Builds the small package: the client and the command, with the little that they use of their libraries
 * inside. It has the full package's layout, and takes the declarations from that one's dist/.
 */
export async function buildClientPackage(): Promise<void> {
  await rm(OUT_DIR, { recursive: true, force: true });

  const inputs = await Promise.all([
    bundle({
      entryPoints: { strata: 'bin/strata.ts' },
      // Commander is CommonJS, and requires Node's own modules. The client goes without, so that it can be bundled again.
      banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
    }),
    bundle({ entryPoints: { client: 'lib/client/node.ts' } }),
    bundle({ entryPoints: { 'client.browser': 'lib/client/index.ts' }, platform: 'browser' }),
    copyDeclarations(['dist/types/client/node.d.ts', 'dist/types/client/index.d.ts'], OUT_DIR),
  ]);

  const { version, license, type, engines, bin } = full;
  const description = 'The client library and the command for a Strata server';
  const exports = { '.': full.exports['.'], './package.json': './package.json' };
  const manifest = { name: NAME, version, description, license, type, engines, bin, exports };
  await writeFile(path.join(OUT_DIR, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  await writeFile(path.join(OUT_DIR, 'NOTICE'), await licenseNotices(inputs.flat()));
  await copyFile(path.join(PACKAGE_ROOT, 'LICENSE'), path.join(OUT_DIR, 'LICENSE'));
}
