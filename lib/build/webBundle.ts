import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import mime from 'mime';
import { pathOf } from '../contract/routes.ts';
import { IN_MEMORY, inlineRoutes } from './esbuild.ts';

export const WEB_DIR = path.join(import.meta.dirname, '../web');

interface WebBundle {
  readonly assets: [name: string, { contentType: string; gzipBase64: string }][];
  /** Absolute paths. */
  readonly inputFiles: string[];
  /** All the output, for what goes into a page itself. */
  readonly text: string;
  readonly urlOf: (entryPoint: string) => string;
}

/** `entryPoints` are paths in lib/web. */
export async function bundleForBrowsers(
  entryPoints: string[],
  svgLoader: 'copy' | 'dataurl' = 'copy',
): Promise<WebBundle> {
  const { outputFiles, metafile } = await build({
    ...IN_MEMORY,
    absWorkingDir: WEB_DIR,
    entryPoints,
    entryNames: '[name]-[hash]',
    outdir: 'assets',
    format: 'esm',
    target: ['chrome123', 'firefox121', 'safari17.5'],
    jsx: 'automatic',
    jsxImportSource: 'preact',
    loader: { '.svg': svgLoader },
    plugins: [inlineRoutes],
  });

  return {
    text: outputFiles.map(({ text }) => text).join(''),
    urlOf(reference) {
      const source = path.posix.normalize(reference);
      const output = Object.entries(metafile.outputs).find(
        ([, { entryPoint, inputs }]) => entryPoint === source || source in inputs,
      );
      if (!output) throw new Error(`${reference} gave no output.`);
      return pathOf('webAsset', { name: path.basename(output[0]) });
    },
    assets: outputFiles.map((file) => [
      path.basename(file.path),
      {
        contentType: `${mime.getType(file.path) ?? 'text/plain'}; charset=utf-8`,
        // An HTTP API compresses nothing itself.
        gzipBase64: gzipSync(file.contents, { level: 9 }).toString('base64'),
      },
    ]),
    inputFiles: Object.keys(metafile.inputs).map((input) => path.resolve(WEB_DIR, input)),
  };
}
