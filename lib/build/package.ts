// Builds what the package ships, dist/ and the function bundles, and the small package of the client alone.
import { rm } from 'node:fs/promises';
import path from 'node:path';
import ts from 'typescript';
import tsconfig from '../../tsconfig.json' with { type: 'json' };
import { PACKAGE_ROOT } from '../stack/artifacts.ts';
import { buildBundles } from './bundles.ts';
import { buildClientPackage } from './clientPackage.ts';
import { buildScripts, DIST_DIR, LIBRARIES } from './scripts.ts';

function buildDeclarations(): void {
  const { options } = ts.convertCompilerOptionsFromJson(tsconfig.compilerOptions, PACKAGE_ROOT);
  const entries = Object.values(LIBRARIES).map((entry) => path.join(PACKAGE_ROOT, entry));
  const { diagnostics } = ts
    .createProgram(entries, {
      ...options,
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: path.join(PACKAGE_ROOT, 'lib'),
      outDir: path.join(DIST_DIR, 'types'),
    })
    .emit();
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

await rm(DIST_DIR, { recursive: true, force: true });
await buildScripts();
buildDeclarations();
await buildClientPackage();
await buildBundles();
