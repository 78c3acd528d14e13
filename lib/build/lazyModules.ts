import { build, type BuildOptions } from 'esbuild';
import { IN_MEMORY, replacing } from './esbuild.ts';

/**
 * Parsing is most of a cold start, and Node parses even what `import()` defers. So each of these modules, large and
 * needed only by some requests, is a file beside the bundle, read at the first call to one of its functions.
 */
const LAZY_MODULES = [
  { file: 'ssm.cjs', source: 'lib/store/parameters.ts', functions: ['readSecret'] },
  { file: 'sniff.cjs', source: 'lib/checks/sniff.ts', functions: ['sniff'] },
  { file: 'mime.cjs', source: 'lib/checks/mimeType.ts', functions: ['chooseMimeType'] },
  { file: 'zip.cjs', source: 'lib/checks/zipDirectory.ts', functions: ['readZipDirectory'] },
  { file: 'encodings.cjs', source: 'lib/rules/text/decodeText.ts', functions: ['decodeText'] },
  // Only its tables, which a name in ASCII never reaches.
  { file: 'any-ascii.cjs', source: 'node_modules/any-ascii/block.js', functions: ['default'] },
];

interface LazyFile {
  readonly file: string;
  readonly code: string;
  readonly inputs: string[];
}

/** Puts functions that forward to its file in the place of each module. */
export const forwardToLazyFiles = LAZY_MODULES.map(({ file, source, functions }) => {
  const forwarder = (name: string): string =>
    `const _${name} = (...args) => require('./${file}').${name}(...args); export { _${name} as ${name} };`;
  const filter = new RegExp(`${source.replaceAll('/', '[\\\\/]')}$`);
  return replacing(filter, functions.map(forwarder).join(''), file);
});

async function buildLazyFile(file: string, source: string, options: BuildOptions): Promise<LazyFile> {
  const { outputFiles, metafile } = await build({
    ...options,
    ...IN_MEMORY,
    entryPoints: [source],
    format: 'cjs',
  });
  const code = outputFiles.map(({ text }) => text).join('');
  // It has its own copy of all that it imports, which `instanceof` would not know.
  if (Object.values(metafile.outputs).some(({ inputs }) => inputs['lib/contract/errors.ts']?.bytesInOutput))
    throw new Error(`${source} is loaded lazily, and so cannot use ApiError.`);
  return { file, code, inputs: Object.keys(metafile.inputs) };
}

/** Gives the function that tells which files a bundle's code needs. Each is built once. */
export function lazyFileBuilder(options: BuildOptions): (code: string) => Promise<LazyFile[]> {
  const built: Record<string, Promise<LazyFile>> = {};
  return (code) =>
    Promise.all(
      LAZY_MODULES.filter(({ file }) => code.includes(`"./${file}"`)).map(
        ({ file, source }) => (built[file] ??= buildLazyFile(file, source, options)),
      ),
    );
}
