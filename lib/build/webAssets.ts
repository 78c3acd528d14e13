import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Plugin } from 'esbuild';
import { fromRoot } from '../stack/artifacts.ts';
import { bundleForBrowsers, WEB_DIR } from './webBundle.ts';

const NAMESPACE = 'strata-web';
const TEMPLATE = path.join(WEB_DIR, 'index.html');
const ICON = path.join(WEB_DIR, 'icon.svg');

/** A `src` or `href` in index.html that names a source file. */
const SOURCE_REFERENCE = /(?<=(?:src|href)=")\.\/[^"]+/g;

/** Of what goes into the pages that functions write for guests, only these are served as assets. */
const GUEST_SCRIPTS = {
  filePage: 'guest/filePage.ts',
  folderPage: 'guest/folderPage.ts',
  zipWorker: 'guest/zip/zipWorker.ts',
};

const constants = (values: object): string =>
  Object.entries(values)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join('');

/** The code of each module in webModules.d.ts. */
async function buildModules(sources: Set<string>): Promise<Record<string, string>> {
  const [template, icon] = await Promise.all([readFile(TEMPLATE, 'utf8'), readFile(ICON, 'utf8')]);
  const [page, guest, style] = await Promise.all([
    bundleForBrowsers(template.match(SOURCE_REFERENCE) ?? []),
    bundleForBrowsers(Object.values(GUEST_SCRIPTS)),
    bundleForBrowsers(['guest/styles/index.css'], 'dataurl'),
  ]);
  for (const file of [TEMPLATE, ICON, ...page.inputFiles, ...guest.inputFiles, ...style.inputFiles])
    sources.add(fromRoot(file));

  const iconUrl = `data:image/svg+xml,${encodeURIComponent(icon)}`;
  const scripts = Object.entries(GUEST_SCRIPTS).map(([name, source]) => [name, guest.urlOf(source)] as const);
  return {
    'strata:web-page': constants({ html: template.replace(SOURCE_REFERENCE, page.urlOf) }),
    'strata:web-guest': constants({ style: style.text, iconUrl, scripts: Object.fromEntries(scripts) }),
    'strata:web-assets': `export const assets = new Map(${JSON.stringify([...page.assets, ...guest.assets])});`,
  };
}

/** Builds lib/web for the functions that import it, and adds its files to `sources`. Other bundles cost nothing. */
export function webAssetsPlugin(sources: Set<string>): Plugin {
  let modules: Promise<Record<string, string>> | undefined;
  return {
    name: NAMESPACE,
    setup(build) {
      build.onResolve({ filter: /^strata:web-/ }, ({ path }) => ({ path, namespace: NAMESPACE }));
      build.onLoad({ filter: /./, namespace: NAMESPACE }, async ({ path }) => ({
        contents: (await (modules ??= buildModules(sources)))[path],
      }));
    },
  };
}
