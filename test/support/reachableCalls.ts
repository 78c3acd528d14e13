import path from 'node:path';
import { build } from 'esbuild';
import { entryFile, FUNCTION_NAMES, PACKAGE_ROOT } from '../../lib/stack/artifacts.ts';
import type { Permission } from '../../lib/stack/grants.ts';

/** How a need for each permission shows in the store's code. */
const SIGNS: Record<Permission, RegExp> = {
  get: /new GetCommand/,
  batchGet: /new BatchGetCommand/,
  query: /new QueryCommand\d*\(\{(?![^}]*IndexName)/,
  queryDue: /IndexName:/,
  scan: /new ScanCommand/,
  put: /action: "put"/,
  update: /action: "add"/,
  delete: /action: "delete"/,
  check: /action: "check"/,
  getObject: /new (Get|Head)ObjectCommand/,
  putObject: /new (PutObject|UploadPart|(Create|Complete)MultipartUpload)Command/,
  deleteObject: /new DeleteObjectCommand/,
  listParts: /new ListPartsCommand/,
  abortParts: /new AbortMultipartUploadCommand/,
  listBucket: /new ListObjectsV2Command|absentOrRethrow/,
  virusTotalKey: /new GetParameterCommand/,
};

/** The permissions that each function's code could need, on any path, going by what tree shaking leaves of it. */
export async function reachablePermissions() {
  const { outputFiles } = await build({
    absWorkingDir: PACKAGE_ROOT,
    entryPoints: FUNCTION_NAMES.map(entryFile),
    outdir: 'unwritten',
    write: false,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  return Object.fromEntries(
    outputFiles.map(({ path: file, text }) => [
      path.basename(file, '.js'),
      Object.keys(SIGNS).filter((permission) => SIGNS[permission].test(text)),
    ]),
  );
}
