import { pathOf } from '../../contract/routes.ts';
import type { OpenUpload } from '../../contract/uploads/responses.ts';
import { StrataError } from '../error.ts';
import type { Progress } from '../progress.ts';
import { isPassingFault } from '../transport/bucket.ts';
import type { Connection } from '../transport/connection.ts';
import { hashContent } from '../transport/content.ts';
import type { Content } from '../transport/platform.ts';
import { withRetries } from '../transport/retry.ts';
import type { ContentOptions, UploadOptions } from './options.ts';

/** One upload in progress, whichever way it takes. */
export interface Transfer {
  readonly connection: Connection;
  readonly content: Content;
  /** What every way in tells the server about the bytes. */
  readonly declared: {
    readonly filename: string;
    readonly size: number;
    readonly sha256?: string;
    readonly mimeType: string | undefined;
  };
  /** In place of `declared.sha256`. Called once the upload is open, which must not end before this does. */
  readonly declareHash?: (uploadId: string) => Promise<void>;
  /** The caller's, which an earlier call may have used. */
  readonly idempotencyKey: string | undefined;
  readonly signal: AbortSignal | undefined;
  readonly report: (phase: Progress['phase'], bytes: number) => void;
}

/** Where a form or a request for a presigned URL goes, and what it says beside the declaration. */
export interface Destination {
  readonly path: string;
  readonly fields: object;
  readonly headers?: Readonly<Record<string, string>>;
}

type Describing = ContentOptions & Pick<UploadOptions, 'path'>;

export function describeTransfer(connection: Connection, content: Content, options: Describing): Transfer {
  const { idempotencyKey, signal, onProgress } = options;
  const { size } = content;
  const filename = options.filename ?? ('name' in content ? content.name : options.path);
  if (filename === undefined) throw new StrataError('INVALID_FILENAME', 0, 'Give the upload a filename.');
  const mimeType = options.mimeType ?? ('type' in content && content.type ? content.type : undefined);
  return {
    connection: connection.forTransfer(signal),
    content,
    declared: { filename, size, mimeType },
    idempotencyKey,
    signal,
    report: (phase, bytes) => onProgress?.({ phase, bytes, totalBytes: size }),
  };
}

export async function hashOf(
  { connection, content, signal }: Transfer,
  onRead: (bytes: number) => void,
): Promise<string> {
  const hasher = await connection.platform.createSha256();
  await hashContent(hasher, content, signal, onRead);
  return hasher.hex();
}

/** Hashes the content, unless its hash is given. */
export async function beginTransfer(
  connection: Connection,
  content: Content,
  options: Describing,
): Promise<Transfer> {
  const transfer = describeTransfer(connection, content, options);
  const sha256 =
    options.sha256?.toLowerCase() ?? (await hashOf(transfer, (bytes) => transfer.report('hashing', bytes)));
  return { ...transfer, declared: { ...transfer.declared, sha256 } };
}

export function listUploads(connection: Connection, fileId: string | undefined): Promise<OpenUpload[]> {
  return connection.body('GET', pathOf('listUploads', {}), { query: { fileId } });
}

/** Frees the quota that an upload holds, and says whether it did. If not, the server frees it in its own time. */
export function abandon({ connection }: Transfer, path: string): Promise<boolean> {
  return connection.delete(path, { signal: AbortSignal.timeout(3000) }).then(
    () => true,
    () => false,
  );
}

/** Each retry signs anew, since an expired URL, refused in mid-body, often shows as a broken connection. */
export function retryWithFreshUrl<Signed, Result>(
  { connection, signal }: Transfer,
  sign: (isRetry: boolean) => Promise<Signed>,
  put: (signed: Signed) => Promise<Result>,
): Promise<Result> {
  // Signing has had its own retries.
  let signing = false;
  const mayRetry = (error: unknown): boolean => !signing && isPassingFault(error);
  return withRetries(connection.policy, signal, mayRetry, async (failures) => {
    signing = true;
    const signed = await sign(failures > 0);
    signing = false;
    return put(signed);
  });
}
