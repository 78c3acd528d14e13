import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import ts from 'typescript';
import { fromRoot, PACKAGE_ROOT } from '../stack/artifacts.ts';

const OPTIONS = { module: ts.ModuleKind.NodeNext, noLib: true, types: [], preserveSymlinks: true };

const LIBRARY_IMPORT = /(?<=\bfrom |\bimport\()["']([^."'][^"']*)["']/g;

/** npm packs no node_modules, so a library's files go beside our own. */
const placeOf = (file: string): string => fromRoot(file).replaceAll('node_modules/', 'dist/types/libraries/');

function withRelativeImports({ fileName, text, impliedNodeFormat }: ts.SourceFile): string {
  const resolveImport = (name: string): ts.ResolvedModule | undefined =>
    ts.resolveModuleName(name, fileName, OPTIONS, ts.sys, undefined, undefined, impliedNodeFormat)
      .resolvedModule;
  return text.replace(LIBRARY_IMPORT, (quoted, name: string) => {
    const found = resolveImport(name)?.resolvedFileName;
    if (!found) return quoted;
    const relative = path.posix.relative(path.posix.dirname(placeOf(fileName)), placeOf(found));
    return `'./${relative.replace(/\.d\.([cm]?)ts$/, '.$1js')}'`;
  });
}

/**
 * Copies declaration files and all that they import, so that they need no library: the client's types
 * are inferred from zod's, which is 8 MB whole. Takes, and resolves to, paths from the package's root.
 */
export async function copyDeclarations(entries: readonly string[], outDir: string): Promise<string[]> {
  const roots = entries.map((entry) => path.join(PACKAGE_ROOT, entry));
  const sources = ts.createProgram(roots, OPTIONS).getSourceFiles();
  for (const source of sources) {
    const copy = path.join(outDir, placeOf(source.fileName));
    await mkdir(path.dirname(copy), { recursive: true });
    await writeFile(copy, withRelativeImports(source));
  }
  return sources.map(({ fileName }) => fromRoot(fileName));
}
