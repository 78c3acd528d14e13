import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { KB, MB } from '../contract/limits.ts';
import { IN_MEMORY, replacing } from './esbuild.ts';

const packageDir = (): string =>
  path.dirname(createRequire(import.meta.url).resolve('@img/sharp-wasm32/package'));

/** A file of its own, since each of its threads loads it again. */
const LOADER_FILE = 'sharp-wasm32.cjs';

/**
 * The library's memory may grow to 2 GB and never shrinks. Held to 256 MB, a picture that needs more than its
 * header suggests fails by itself, where it would otherwise end a function of 512 MB.
 */
const HEAP_PAGES = { given: 'maximum:32768', wanted: `maximum:${(256 * MB) / (64 * KB)}` };

/** Left alone, sharp prefers the native library of the machine that it finds itself on. */
export const sharpFromWasm = replacing(
  /node_modules[\\/]sharp[\\/]dist[\\/]sharp\.mjs$/,
  `export default require('./${LOADER_FILE}');`,
  LOADER_FILE,
);

async function notice(wasmFile: string): Promise<string> {
  const read = (file: string): Promise<string> => readFile(path.join(packageDir(), file), 'utf8');
  return [
    `This function uses sharp (https://sharp.pixelplumbing.com), and its unchanged WebAssembly build in ${wasmFile}.`,
    'That file holds libvips and other libraries under the GNU Lesser General Public License, version 3',
    '(https://www.gnu.org/licenses/lgpl-3.0.txt, which adds to https://www.gnu.org/licenses/gpl-3.0.txt).',
    `You may replace it and ${LOADER_FILE} with a build of your own. The sources and the scripts that build them`,
    'are at https://github.com/lovell/sharp and https://github.com/lovell/sharp-libvips.',
    `${LOADER_FILE} is that build's loader, bundled and with a lower limit on its memory.`,
    '',
    ...(await Promise.all(['README.md', 'versions.json', 'LICENSE'].map(read))),
  ].join('\n');
}

/** What must lie beside a bundle that holds sharp, by file name. */
export async function sharpFiles(): Promise<Record<string, Uint8Array | string>> {
  const libDir = path.join(packageDir(), 'lib');
  const wasmFile = (await readdir(libDir)).find((file) => file.endsWith('.wasm'));
  if (!wasmFile) throw new Error(`${libDir} has no WebAssembly file.`);
  const entryPoints = [path.join(libDir, wasmFile.replace(/\.wasm$/, '.js'))];
  const { outputFiles } = await build({ ...IN_MEMORY, entryPoints, platform: 'node' });
  const loader = outputFiles[0]?.text;
  if (!loader?.includes(HEAP_PAGES.given)) throw new Error("sharp's loader sizes its memory in a new way.");
  return {
    [LOADER_FILE]: loader.replace(HEAP_PAGES.given, HEAP_PAGES.wanted),
    [wasmFile]: await readFile(path.join(libDir, wasmFile)),
    'NOTICE.txt': await notice(wasmFile),
  };
}
