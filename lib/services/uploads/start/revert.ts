import { notFound } from '../../../contract/errors.ts';
import type { RevertRequest } from '../../../contract/files/requests.ts';
import type { User } from '../../../model/principals.ts';
import type { Upload, UploadResult } from '../../../model/uploads.ts';
import { attributesOf } from '../../../rules/attributes.ts';
import { readWantedExpiry } from '../../../rules/expiry.ts';
import { transact } from '../../../store/transact.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { keysOfVersion, openVersion, type VersionIds } from '../../files/history.ts';
import { addBytes } from '../commit/bytes.ts';
import { loadContext } from '../context.ts';
import { resultOf } from '../lookUp.ts';
import { beginOnce, finishedAtOnce, keysOfRetry } from './idempotency.ts';

/** A revert is an upload of content that is known to be there, so it moves no bytes. */
export async function revert(
  ids: VersionIds,
  principal: User,
  request: RevertRequest,
  idempotencyKey: string | undefined,
): Promise<UploadResult> {
  const uploader = principal.username;
  const expiry = readWantedExpiry(request, Date.now());
  const protections = {};
  const target = {
    type: 'version',
    fileId: ids.fileId,
    baseVersion: null,
    message: null,
    protections,
  } as const;
  const alsoRead = [...keysOfRetry(uploader, { idempotencyKey }), ...keysOfVersion(ids)];
  const call = {
    uploader,
    target,
    sha256: null,
    alsoRead,
    idempotencyKey,
    demands: { expiry, protections },
    fingerprint: `revert ${ids.versionId}`,
  };
  async function repeatVersion(work: UnitOfWork): Promise<Upload> {
    const { version } = await openVersion(ids, principal, 'write', work);
    const { filename, mimeType, size, sha256, scan } = version;
    const intent = {
      ...attributesOf(version),
      uploader,
      filename,
      size,
      sha256,
      declaredType: null,
      expiry,
      target,
    };
    const context = await loadContext(work, intent, sha256);
    if (!context.known) throw notFound('version');
    const { result } = await addBytes(work, intent, context, {
      ...context.known,
      filename,
      mimeType,
      scan,
    });
    return finishedAtOnce(intent, result);
  }
  return resultOf(await transact((work) => beginOnce(work, call, repeatVersion)));
}
