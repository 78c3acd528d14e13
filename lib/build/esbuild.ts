import type { Plugin } from 'esbuild';
import { ROUTES } from '../contract/addresses.ts';

/** Puts `contents` in the place of each file that matches. They may require one file that lies `beside` the bundle. */
export const replacing = (filter: RegExp, contents: string, beside?: string): Plugin => ({
  name: 'replacing',
  setup(builder) {
    builder.onLoad({ filter }, () => ({ contents }));
    if (beside) builder.onResolve({ filter: new RegExp(`^\\./${beside}$`) }, () => ({ external: true }));
  },
});

/** Works the route table out now, so that a function or client that only needs a path loads no schemas. */
export const inlineRoutes = replacing(
  /contract[\\/]addresses\.ts$/,
  `export const ROUTES = ${JSON.stringify(ROUTES)};`,
);

/** Gives the output, and what went into it, to the caller in place of writing it. */
export const IN_MEMORY = {
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  logLevel: 'silent',
} as const;
