import path from 'node:path';
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { PACKAGE_ROOT } from '../stack/artifacts.ts';
import { IN_MEMORY, inlineRoutes } from './esbuild.ts';
import { forwardToLazyFiles, lazyFileBuilder } from './lazyModules.ts';
import { sharpFiles, sharpFromWasm } from './sharpWasm.ts';
import { webAssetsPlugin } from './webAssets.ts';

export interface Target {
  /** From the package's root. */
  readonly entry: string;
  readonly output: string;
}

interface Bundle extends Target {
  readonly code: Uint8Array;
  /** What the code loads from its own folder, by file name. */
  readonly companions: Record<string, Uint8Array | string>;
  /** The project's own files that the code came from. */
  readonly sources: string[];
}

/** CommonJS dependencies call `require` for Node's own modules, and an ES module has none. */
const REQUIRE_BANNER =
  "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);";

/**
 * Importing one of Node's modules evaluates all its lazy exports: `node:http` alone loads the whole of
 * undici. Requiring it does not, and a cold start is that much shorter.
 */
const requireBuiltIns: Plugin = {
  name: 'require-built-ins',
  setup(builder) {
    builder.onResolve({ filter: /^node:/ }, ({ path: name, kind }) =>
      kind === 'import-statement' ? { path: name, namespace: 'built-in', sideEffects: false } : undefined,
    );
    builder.onLoad({ filter: /^/, namespace: 'built-in' }, ({ path: name }) => ({
      contents: `module.exports = require(${JSON.stringify(name)});`,
    }));
  },
};

/**
 * Lambda puts a role's credentials in the environment. The SDK's other sources, such as single sign-on and the
 * instance metadata, would be a quarter of a bundle.
 */
const credentialsFromEnvironment: Plugin = {
  name: 'credentials-from-environment',
  setup(builder) {
    builder.onResolve({ filter: /^@aws-sdk\/credential-provider-node$/ }, ({ path: name, importer }) =>
      importer.includes('node_modules') ? { path: name, namespace: 'credentials' } : undefined,
    );
    builder.onLoad({ filter: /^/, namespace: 'credentials' }, () => ({
      contents: "export { fromEnv as defaultProvider } from '@aws-sdk/credential-provider-env';",
      resolveDir: PACKAGE_ROOT,
    }));
  },
};

const OPTIONS = {
  ...IN_MEMORY,
  absWorkingDir: PACKAGE_ROOT,
  platform: 'node',
  // Lambda has Node 24, but the installed `strata serve` runs these same files on 20.19.
  target: 'node20.19',
  // The SDK's ES modules can be shaken; its CommonJS build cannot.
  mainFields: ['module', 'main'],
  plugins: [credentialsFromEnvironment],
} satisfies BuildOptions;

/** Inputs are named by their path from the package's root, or else by a plugin's namespace. */
const isOwnFile = (input: string): boolean => !/:|node_modules\//.test(input);

/** One esbuild run for all targets, so that the SDK is parsed once. */
export async function compile(targets: readonly Target[]): Promise<Bundle[]> {
  // The web plugin runs a build of its own, whose inputs this one cannot see.
  const webSources = new Set<string>();
  const web = webAssetsPlugin(webSources);
  const { outputFiles, metafile } = await build({
    ...OPTIONS,
    entryPoints: targets.map(({ entry }, index) => ({ in: entry, out: String(index) })),
    outdir: 'bundles',
    format: 'esm',
    banner: { js: REQUIRE_BANNER },
    plugins: [...OPTIONS.plugins, web, inlineRoutes, ...forwardToLazyFiles, sharpFromWasm, requireBuiltIns],
  });

  const lazyFilesFor = lazyFileBuilder(OPTIONS);
  const bundles = targets.map(async (target, index) => {
    const file = outputFiles.find((output) => path.basename(output.path) === `${index}.js`);
    if (!file) throw new Error(`${target.entry} gave no bundle.`);
    const inputs = Object.keys(metafile.outputs[`bundles/${index}.js`]?.inputs ?? {});
    const lazyFiles = await lazyFilesFor(file.text);
    const companions = {
      ...Object.fromEntries(lazyFiles.map((lazy) => [lazy.file, lazy.code])),
      ...(inputs.some((input) => input.includes('node_modules/sharp/')) && (await sharpFiles())),
    };
    const sources = [
      ...sourcesOf(target.entry, metafile, webSources),
      ...lazyFiles.flatMap((lazy) => lazy.inputs.filter(isOwnFile)),
    ];
    return { ...target, code: file.contents, companions, sources };
  });
  return Promise.all(bundles);
}

/** Follows imports, because a file whose code was all inlined or shaken out still shaped the bundle. */
function sourcesOf(entry: string, { inputs }: Metafile, webSources: ReadonlySet<string>): string[] {
  const sources = new Set([entry]);
  for (const source of sources) {
    for (const { path: imported, external } of inputs[source]?.imports ?? []) {
      if (imported.startsWith('strata-web:')) webSources.forEach((file) => sources.add(file));
      else if (!external && isOwnFile(imported)) sources.add(imported);
    }
  }
  return [...sources];
}
