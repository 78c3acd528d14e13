import type { Uploaded } from '../../contract/files/responses.ts';
import type { Suggestion } from '../../contract/sharing/responses.ts';
import type { FieldsOf } from '../../contract/types.ts';
import type { UploadTicket } from '../../contract/uploads/responses.ts';
import { StrataError } from '../error.ts';
import type { Progress } from '../progress.ts';
import { isTransient } from '../transport/bucket.ts';
import type { CallOptions } from '../transport/calls.ts';
import type { Connection } from '../transport/connection.ts';
import { hashContent } from '../transport/content.ts';
import { idempotencyHeader } from '../transport/headers.ts';
import type { Content } from '../transport/platform.ts';
import { withRetries } from '../transport/retry.ts';
import type { UploadFields, UploadOptions } from './options.ts';
import { fieldsOf } from './settings.ts';

/** What an upload ends as. */
export type Stored = Uploaded | Suggestion;

/** What every way in tells the server about the bytes. */
type Declaration = Pick<FieldsOf<'upload', 'json'>, 'filename' | 'size' | 'sha256' | 'mimeType'>;

/** One upload in progress, whichever way it takes. */
export interface Transfer {
  readonly connection: Connection;
  readonly content: Content;
  readonly options: UploadOptions;
  readonly declared: Declaration;
  readonly fields: UploadFields;
  /** Sends a form, or asks for a presigned URL. */
  readonly post: (
    call: CallOptions & ({ json: Declaration } | { form: Uint8Array }),
  ) => Promise<Stored | UploadTicket>;
  /** In place of `declared.sha256`. Called once the upload is open, which must not end before this does. */
  readonly declareHash?: (uploadId: string) => Promise<void>;
  readonly signal: AbortSignal | undefined;
  readonly report: (phase: Progress['phase'], bytes: number) => void;
}

export function describeTransfer(connection: Connection, content: Content, options: UploadOptions): Transfer {
  const { signal, onProgress } = options;
  const { size } = content;
  const filename = options.filename ?? ('name' in content ? content.name : options.path);
  if (filename === undefined) throw new StrataError('INVALID_FILENAME', 0, 'Give the upload a filename.');
  const mimeType = options.mimeType ?? ('type' in content && content.type ? content.type : undefined);
  const api = connection.forTransfer(signal);
  return {
    connection: api,
    content,
    options,
    declared: { filename, size, mimeType },
    fields: fieldsOf(options),
    post: (call) => api.body('upload', call),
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
export async function withHash(transfer: Transfer): Promise<Transfer> {
  const given = transfer.options.sha256?.toLowerCase();
  const sha256 = given ?? (await hashOf(transfer, (bytes) => transfer.report('hashing', bytes)));
  return { ...transfer, declared: { ...transfer.declared, sha256 } };
}

/** The request that opens an upload. Under the same key, it renews the URL or gives the result. */
export const openingOf = (transfer: Transfer): CallOptions & { json: Declaration & UploadFields } => ({
  json: { ...transfer.declared, ...transfer.fields },
  headers: idempotencyHeader(transfer.options.idempotencyKey),
});

/** Frees the quota that an upload holds, and says whether it did. If not, the server frees it in its own time. */
export function abandon(
  { connection }: Transfer,
  uploadId: string,
  route: 'cancelUpload' | 'cancelChunks' = 'cancelUpload',
): Promise<boolean> {
  return connection.run(route, { uploadId, signal: AbortSignal.timeout(3000) }).then(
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
  const mayRetry = (error: unknown): boolean => !signing && isTransient(error);
  return withRetries(connection.policy, signal, mayRetry, async (failures) => {
    signing = true;
    const signed = await sign(failures > 0);
    signing = false;
    return put(signed);
  });
}
