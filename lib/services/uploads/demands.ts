import { ApiError } from '../../contract/errors.ts';
import type { CompleteRequest } from '../../contract/uploads/requests.ts';
import type { WantedExpiry } from '../../model/expiry.ts';
import type { Principal } from '../../model/principals.ts';
import type { Protections } from '../../model/sharing.ts';
import { type Intent, startsFile, type Upload, uploaderOf } from '../../model/uploads.ts';
import { readExpiresAt, readWantedExpiry, requestedExpiry } from '../../rules/expiry.ts';
import { type Demands, demandsOf, findUnmet, withDemands } from '../../rules/protections.ts';
import { hashPassword, passwordMatches } from '../../rules/secrets/password.ts';
import { isSamePath } from '../../rules/text/paths.ts';
import type { Stored } from '../../store/items.ts';
import { dryRun, transact } from '../../store/transact.ts';
import { replace } from '../../store/write.ts';
import { openFile } from '../files/head.ts';
import { isPending, reread } from './lookUp.ts';
import { assertOnlySends } from './sender.ts';
import { openTarget } from './target.ts';

/** Where the same password may have been hashed before. */
interface Earlier {
  readonly uploader: Principal;
  readonly passwordHash?: string;
  readonly fileId?: string;
}

/** A match shows in the answer and in its time, so a stranger gets no comparison: it would be a free guess. */
async function passwordHashOfFile({ uploader, fileId }: Earlier): Promise<string | null> {
  const opened = fileId === undefined ? undefined : await openFile(fileId, uploader, 'read');
  return opened && opened.role !== 'GUEST' ? opened.file.passwordHash : null;
}

/** Reuses the hash of an equal password, so that a commit can compare the two without knowing either. */
async function hashOf(password: string, earlier: Earlier): Promise<string> {
  const { passwordHash } = earlier;
  if (passwordHash && (await passwordMatches(password, passwordHash))) return passwordHash;
  const filesHash = await passwordHashOfFile(earlier);
  return filesHash && (await passwordMatches(password, filesHash)) ? filesHash : hashPassword(password);
}

export async function readProtections(fields: CompleteRequest, earlier: Earlier): Promise<Protections> {
  const { visibility, password, maxDownloads, linkExpiresAt } = fields;
  return {
    ...(visibility === 'PRIVATE' && { visibility }),
    ...(typeof maxDownloads === 'number' && { maxDownloads }),
    ...(linkExpiresAt !== undefined && {
      linkExpiresAtMs: readExpiresAt(linkExpiresAt, Date.now(), 'linkExpiresAt'),
    }),
    ...(password && { passwordHash: await hashOf(password, earlier) }),
  };
}

/** A length becomes a time, as a 202 has to tell it before the commit. */
function fixedAt(expiry: WantedExpiry, nowMs: number): WantedExpiry {
  const atMs = requestedExpiry(expiry, nowMs);
  return atMs === null ? expiry : { atMs };
}

function assertSamePlace({ target }: Intent, { fileId, folderId, path }: CompleteRequest): void {
  const place = 'folderId' in target ? target : undefined;
  const differs = {
    // An upload to a path may turn out to be of any file.
    fileId: fileId !== undefined && 'fileId' in target && fileId.trim() !== target.fileId,
    folderId: folderId !== undefined && folderId.trim() !== place?.folderId,
    path: path !== undefined && !(place && isSamePath(path, place.path)),
  };
  const [field] = Object.entries(differs).find(([, isOther]) => isOther) ?? [];
  if (field !== undefined) {
    const message = `This upload began without that ${field}, and its place cannot change. Cancel it, and give ${field} when you start the next.`;
    throw new ApiError('INVALID_FIELD', message);
  }
}

/** What a `complete` asks on top of what the upload began with. */
export async function readDemands({ intent }: Upload, request: CompleteRequest): Promise<Demands> {
  const { passwordHash } = demandsOf(intent, Date.now()).protections;
  const { target } = intent;
  if (target.type === 'request') assertOnlySends(request);
  assertSamePlace(intent, request);
  const fileId = target.type === 'version' || target.type === 'suggestion' ? target.fileId : undefined;
  return {
    sha256: request.sha256,
    expiry: readWantedExpiry(request, Date.now()),
    protections: await readProtections(request, { uploader: uploaderOf(intent), passwordHash, fileId }),
  };
}

function assertSameHash({ intent, outcome }: Upload, { sha256 }: Demands): void {
  const isReady = outcome.status === 'ready';
  const held = isReady ? outcome.result.sha256 : intent.sha256;
  if (sha256 === undefined || held === null || held === sha256 || outcome.status === 'rejected') return;
  throw new ApiError(
    'CHECKSUM_MISMATCH',
    isReady
      ? `This upload has already finished, with bytes whose sha256 is ${held}. Delete that version, and upload again.`
      : `This upload was declared with the sha256 ${held}. Complete it with that one, or cancel it.`,
  );
}

/** For an upload that can no longer be changed. One that was rejected has made nothing to protect. */
export function assertMet(upload: Upload, demands: Demands): void {
  assertSameHash(upload, demands);
  const field = upload.outcome.status === 'ready' ? findUnmet(upload, demands, Date.now()) : undefined;
  if (field !== undefined) {
    throw new ApiError(
      'INVALID_FIELD',
      `This upload has already finished without that ${field}. Set it with PATCH /api/files/{fileId}, and give it when you start the next upload.`,
    );
  }
}

/** Adds to an open upload what its `complete` asks for. Whoever commits it reads it again, S3's event too. */
export async function addDemands(upload: Stored<Upload>, demands: Demands): Promise<void> {
  const { target } = upload.intent;
  // Refused now, the upload stays open. Refused at its commit, it would lose its bytes.
  if (!startsFile(target) && Object.keys(demands.protections).length > 0 && isPending(upload))
    await dryRun((work) =>
      openTarget(work, uploaderOf(upload.intent), {
        ...target,
        baseVersion: null,
        protections: demands.protections,
      }),
    );

  await transact(async (work) => {
    const current = await reread(upload);
    const nowMs = Date.now();
    // Judged as a length, so that a twin of this request, which counted it a moment later, has met it.
    if (!isPending(current)) {
      assertMet(current, demands);
      return;
    }
    assertSameHash(current, demands);
    const intent = withDemands(current.intent, { ...demands, expiry: fixedAt(demands.expiry, nowMs) }, nowMs);
    work.add(replace<Upload>(current, { ...current, intent, reviewAtMs: nowMs }));
  });
}
