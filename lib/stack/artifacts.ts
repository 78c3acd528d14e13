import { existsSync } from 'node:fs';
import path from 'node:path';
import {
  EVENT_FUNCTIONS,
  FALLBACK_FUNCTION,
  type FunctionName,
  type RouteName,
  ROUTES,
} from '../contract/routes.ts';

export const ROUTE_NAMES = Object.keys(ROUTES) as RouteName[];
export const FUNCTION_NAMES: readonly FunctionName[] = [
  ...ROUTE_NAMES,
  FALLBACK_FUNCTION,
  ...EVENT_FUNCTIONS,
];

/** A function's source, from the package's root. */
export function entryFile(name: FunctionName): string {
  if (name === FALLBACK_FUNCTION) return `lambdas/api/site/${name}.ts`;
  return name in ROUTES
    ? `lambdas/api/${ROUTES[name as RouteName].area}/${name}.ts`
    : `lambdas/events/${name}.ts`;
}

/** This file lies at one depth in a checkout and at another in the installed package. */
function findPackageRoot(dir: string): string {
  if (existsSync(path.join(dir, 'package.json'))) return dir;
  if (dir === path.dirname(dir)) throw new Error(`No package.json was found above ${import.meta.dirname}.`);
  return findPackageRoot(path.dirname(dir));
}

export const PACKAGE_ROOT = findPackageRoot(import.meta.dirname);
export const BUILD_DIR = path.join(PACKAGE_ROOT, '.build');

/** A checkout builds this folder, and the installed package ships it. */
const BUNDLES_DIR = path.join(BUILD_DIR, 'bundles');

/** What the local runtime starts in each function's thread. */
export const WORKER_FILE = path.join(BUNDLES_DIR, 'worker.mjs');

/** Changes whenever the same settings could give another template. */
export const STACK_ID_FILE = path.join(BUNDLES_DIR, 'stack-id');

export const bundleDir = (name: string): string => path.join(BUNDLES_DIR, 'functions', name);
export const bundleFile = (name: string): string => path.join(bundleDir(name), 'index.mjs');

export const fromRoot = (file: string): string => path.relative(PACKAGE_ROOT, file).replaceAll(path.sep, '/');
