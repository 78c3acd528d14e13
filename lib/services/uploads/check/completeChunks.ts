import { chooseMimeType } from '../../../checks/mimeType.ts';
import { notFound } from '../../../contract/errors.ts';
import type { CompleteChunksRequest } from '../../../contract/uploads/requests.ts';
import { startsFile, type Upload, uploaderOf } from '../../../model/uploads.ts';
import { assertPartsComplete } from '../../../rules/parts.ts';
import type { Demands } from '../../../rules/protections.ts';
import { abortMultipart, joinParts, listParts } from '../../../store/multipart.ts';
import { objectSize, putObject } from '../../../store/objects.ts';
import { dryRun } from '../../../store/transact.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { addVersion } from '../../files/addVersion.ts';
import { type FileDescription, viewOfResult } from '../../files/view.ts';
import { placeVersion } from '../commit/bytes.ts';
import { addDemands, assertMet, readDemands } from '../demands.ts';
import {
  isPending,
  type Multipart,
  multipartOf,
  ownUpload,
  type PendingUpload,
  reread,
  resultOf,
} from '../lookUp.ts';
import { asSenderSees } from '../sender.ts';
import { openTarget } from '../target.ts';
import { admit } from './admit.ts';
import { CHECKED_IN_REQUEST_BYTES } from './complete.ts';

/** The demands are stored before the parts are joined, since from then on S3's event may be the one to commit. */
async function join(
  upload: PendingUpload,
  multipart: Multipart,
  parts: CompleteChunksRequest['parts'],
  demands: Demands,
): Promise<void> {
  const { objectKey, id, size } = multipart;
  const stored = await listParts(objectKey, id);
  if (!stored) return addDemands(upload, demands);
  // S3 cannot join no parts, which is what many clients have for an empty file.
  const hasNoParts = size === 0 && parts.length === 0;
  if (!hasNoParts) assertPartsComplete(parts, stored, multipart);
  await addDemands(upload, { ...demands, expiry: demands.expiry ?? upload.intent.expiry });
  if (!hasNoParts) return joinParts(objectKey, id, stored);
  await putObject(objectKey, Buffer.alloc(0));
  return abortMultipart(objectKey, id);
}

/** The file as it will be if the upload passes. */
async function describeExpected(work: UnitOfWork, { intent }: Upload): Promise<FileDescription> {
  const { target, filename, size, declaredType } = intent;
  // The validator may commit at any moment, which would make this upload's own baseVersion stale.
  const opened = startsFile(target)
    ? undefined
    : await openTarget(work, uploaderOf(intent), { ...target, baseVersion: null });
  const unread = { sha256: '', objectKey: '', scan: 'skipped', detectedType: null, isText: false } as const;
  const bytes = { ...unread, filename, size, mimeType: chooseMimeType(unread, filename, declaredType) };
  const { file, version } = await addVersion(work, {
    ...placeVersion(intent, opened),
    bytes,
    known: undefined,
  });
  const latest = { ...version, sha256: undefined, scan: undefined };
  if (target.type === 'request') return asSenderSees(file.fileId, latest);
  return {
    file,
    latest,
    downloads: opened?.downloads ?? 0,
    role: opened?.role ?? 'OWNER',
    isFolderMember: opened?.isFolderMember ?? false,
    downloadLimit: null,
  };
}

export async function completeChunks(
  uploadId: string,
  username: string,
  { parts, ...request }: CompleteChunksRequest,
): Promise<{ description: FileDescription; isChecked: boolean }> {
  const found = await ownUpload(uploadId, username);
  const multipart = multipartOf(found);
  const demands = await readDemands(found, request);
  let upload: Upload = found;
  if (isPending(found)) {
    await join(found, multipart, parts, demands);
    const isLarge = multipart.size > CHECKED_IN_REQUEST_BYTES && !found.unscanned;
    const isWaiting = isLarge && (await objectSize(multipart.objectKey)) !== undefined;
    upload = isLarge ? await reread(found) : await admit(found);
    if (upload.outcome.status === 'pending' && !upload.unscanned) {
      // With neither parts nor an object, it is being cancelled.
      if (!isWaiting) throw notFound('chunked upload');
      return { description: await dryRun((work) => describeExpected(work, upload)), isChecked: false };
    }
  } else {
    assertMet(found, demands);
  }
  const result = resultOf(upload);
  const isSenders = found.intent.target.type === 'request' && result.kind === 'version';
  const description = isSenders
    ? asSenderSees(result.fileId, result)
    : await viewOfResult(result, uploaderOf(found.intent));
  return { description, isChecked: true };
}
