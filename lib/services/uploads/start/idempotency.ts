import { ApiError } from '../../../contract/errors.ts';
import { LIFETIMES_MS } from '../../../contract/limits.ts';
import {
  type IdempotencyKey,
  type Intent,
  startsFile,
  type Upload,
  type UploadResult,
} from '../../../model/uploads.ts';
import { hasExpired } from '../../../rules/expiry.ts';
import { type Demands, demandsOf, findUnmet } from '../../../rules/protections.ts';
import { newId, sha256Hex } from '../../../rules/secrets/ids.ts';
import { passwordMatches } from '../../../rules/secrets/password.ts';
import { Conflict } from '../../../store/failures.ts';
import { type Key, keys } from '../../../store/keys.ts';
import { get, getMany } from '../../../store/read.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { create, replace } from '../../../store/write.ts';
import { type Expected, prefetch } from './prefetch.ts';

/** What it takes, beyond its intent, to tell whether a request is a retry. */
export interface Retry {
  readonly idempotencyKey: string | undefined;
  /** As it was typed, since two hashes of one password differ. */
  readonly password?: string | null;
}

export interface UploadCall extends Retry, Expected {
  /** The same for a retry. What it leaves out is among the demands. */
  readonly fingerprint: string;
  readonly demands: Demands;
}

/** Keys outlive an upgrade, so what goes into a fingerprint, and in which order, must stay as it is. */
function placeOf({ target }: Intent): object {
  if (target.type === 'request') return { from: target.from };
  if (target.type === 'path')
    return { folderId: target.folderId, path: target.path, baseVersion: target.baseVersion };
  if (!startsFile(target)) {
    const { type, fileId, baseVersion, message } = target;
    return { type, fileId, baseVersion, message };
  }
  const { domain, visibility, passwordHash, maxDownloads, allowSuggestions } = target.settings;
  return { domain, visibility, passwordHash: passwordHash !== null, maxDownloads, allowSuggestions };
}

export const keysOfRetry = (uploader: string, { idempotencyKey }: Retry): Key<IdempotencyKey>[] =>
  idempotencyKey === undefined ? [] : [keys.idempotency(uploader, sha256Hex(idempotencyKey))];

export function callFor(way: string, intent: Intent, retry: Retry): UploadCall {
  const { uploader, filename, size, sha256, target } = intent;
  const fingerprint = sha256Hex(JSON.stringify([way, filename, size, sha256, target.type, placeOf(intent)]));
  const alsoRead = keysOfRetry(uploader, retry);
  return {
    ...retry,
    uploader,
    target,
    sha256,
    alsoRead,
    fingerprint,
    demands: demandsOf(intent, Date.now()),
  };
}

/** A key is spent for a day, unless its upload has come to nothing. */
async function uploadOf(work: UnitOfWork, key: IdempotencyKey | undefined): Promise<Upload | undefined> {
  if (!key || hasExpired(key.expiresAtMs, Date.now())) return undefined;
  const upload = await get(keys.upload(key.uploadId), work);
  // A key and its upload are written together, so this read has overtaken half of that transaction.
  if (!upload) throw new Conflict("An Idempotency-Key's upload is not there yet.");
  const { outcome, transfer } = upload;
  const isOverdue = outcome.status === 'pending' && hasExpired(transfer?.abandonAtMs ?? null, Date.now());
  return outcome.status === 'rejected' || isOverdue ? undefined : upload;
}

async function findDifference(
  upload: Upload,
  { demands, password }: UploadCall,
): Promise<string | undefined> {
  const { passwordHash } = demandsOf(upload.intent, Date.now()).protections;
  if (password && !(passwordHash && (await passwordMatches(password, passwordHash)))) return 'password';
  const protections = { ...demands.protections, passwordHash };
  return findUnmet(upload, { ...demands, protections }, Date.now());
}

async function assertRetry(key: IdempotencyKey, upload: Upload, call: UploadCall): Promise<void> {
  const difference = key.fingerprint === call.fingerprint ? await findDifference(upload, call) : 'request';
  if (difference !== undefined) {
    throw new ApiError(
      'IDEMPOTENCY_KEY_REUSED',
      `This Idempotency-Key was used with a different ${difference}. Use a new key.`,
    );
  }
}

/** An upload that is over as soon as it begins, since no bytes have to go to the bucket by URL. */
export function finishedAtOnce(intent: Intent, result: UploadResult): Upload {
  const nowMs = Date.now();
  const outcome = { status: 'ready', result } as const;
  const reviewAtMs = nowMs + LIFETIMES_MS.finishedUpload;
  return {
    kind: 'upload',
    uploadId: newId(),
    intent,
    transfer: null,
    outcome,
    createdAtMs: nowMs,
    reviewAtMs,
  };
}

/** The upload that `begin` makes, unless the request's Idempotency-Key has made one already. */
export async function onlyOnce(
  work: UnitOfWork,
  call: UploadCall,
  begin: (work: UnitOfWork) => Promise<Upload>,
): Promise<Upload> {
  const { uploader: username, fingerprint, idempotencyKey } = call;
  const [earlier] = await getMany(keysOfRetry(username, call), work);
  const first = await uploadOf(work, earlier);
  if (earlier && first) return assertRetry(earlier, first, call).then(() => first);
  const upload = await begin(work).catch(async (error: unknown) => {
    if (!(error instanceof ApiError)) throw error;
    // A twin of this request may have just taken the version number or the quota, so the table is asked again.
    const [twin] = await getMany(keysOfRetry(username, call));
    throw twin && twin.uploadId !== earlier?.uploadId ? new Conflict('A twin came first.') : error;
  });
  // Nobody asks after an upload that has neither a URL nor a key.
  if (upload.transfer || idempotencyKey !== undefined) work.add(create(upload));
  if (idempotencyKey !== undefined) {
    const key = { username, keyHash: sha256Hex(idempotencyKey), fingerprint, uploadId: upload.uploadId };
    work.add(
      replace(earlier, {
        kind: 'idempotency',
        ...key,
        expiresAtMs: Date.now() + LIFETIMES_MS.idempotencyKey,
      }),
    );
  }
  return upload;
}

/** The same for a request of one upload. */
export async function beginOnce(
  work: UnitOfWork,
  call: UploadCall,
  begin: (work: UnitOfWork) => Promise<Upload>,
): Promise<Upload> {
  await prefetch(work, [call]);
  return onlyOnce(work, call, begin);
}
