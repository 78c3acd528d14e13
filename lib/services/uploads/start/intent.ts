import { assertAllowedType, readMediaType } from '../../../checks/denyList.ts';
import { ApiError } from '../../../contract/errors.ts';
import type { UploadRequest } from '../../../contract/uploads/requests.ts';
import type { Sender, User } from '../../../model/principals.ts';
import type { ShareSettings } from '../../../model/sharing.ts';
import type {
  ExistingFileTarget,
  Intent,
  NewFileTarget,
  PathTarget,
  RequestTarget,
} from '../../../model/uploads.ts';
import { readAttributes } from '../../../rules/attributes.ts';
import { readExpiresAt, readWantedExpiry } from '../../../rules/expiry.ts';
import { UNSHARED } from '../../../rules/newFile.ts';
import { newId } from '../../../rules/secrets/ids.ts';
import { readPlainSettings } from '../../../rules/shareSettings.ts';
import { readFilename } from '../../../rules/text/names.ts';
import { lastSegment, readPath } from '../../../rules/text/paths.ts';
import { settings } from '../../config.ts';
import type { OpenedFile } from '../../files/head.ts';
import { readProtections } from '../demands.ts';
import { assertOnlySends } from '../sender.ts';

export type UploadFields = UploadRequest & { readonly message?: string; readonly madeOnVersion?: number };

/** What a route makes of an upload that names no file. */
export type NewFileDefaults = Pick<NewFileTarget, 'type' | 'expiryOf'> & Pick<ShareSettings, 'visibility'>;

/** Those of `POST /api/files/upload`, and of a batch. */
export const VERSIONED: NewFileDefaults = { type: 'file', visibility: 'PRIVATE', expiryOf: 'version' };

function readDomain(given: string | undefined): string | null {
  const { domains } = settings();
  const domain = given?.trim().toLowerCase();
  if (!domain) return null;
  if (domains.includes(domain)) return domain;
  const choices =
    domains.length > 0 ? `Choose one of: ${domains.join(', ')}.` : 'It has none, so leave the field out.';
  throw new ApiError('UNKNOWN_DOMAIN', `domain is not among this server's custom domains. ${choices}`);
}

async function newFileTarget(
  fields: UploadFields,
  { type, expiryOf, visibility }: NewFileDefaults,
): Promise<NewFileTarget> {
  if (fields.baseVersion !== undefined) {
    throw new ApiError('INVALID_FIELD', 'baseVersion needs the fileId of the file that it is a version of.');
  }
  const shareSettings = {
    ...UNSHARED,
    ...(await readPlainSettings(fields)),
    domain: readDomain(fields.domain),
    visibility: fields.visibility ?? visibility,
    linkExpiresAtMs: readExpiresAt(fields.linkExpiresAt ?? null, Date.now(), 'linkExpiresAt'),
  };
  return { type, fileId: newId(), settings: shareSettings, expiryOf: fields.expiryOf ?? expiryOf };
}

async function existingFileTarget(
  type: ExistingFileTarget['type'],
  uploader: User,
  fileId: string,
  fields: UploadFields,
): Promise<ExistingFileTarget> {
  const { baseVersion = null, message = null } = fields;
  return {
    type,
    fileId,
    baseVersion,
    message,
    protections: await readProtections(fields, { uploader, fileId }),
  };
}

async function pathTarget(uploader: User, folderId: string, fields: UploadFields): Promise<PathTarget> {
  if (fields.fileId !== undefined)
    throw new ApiError(
      'INVALID_FIELD',
      'Give fileId or folderId, not both. A file in a folder takes versions by either.',
    );
  const path = readPath(fields.path ?? readFilename(fields.filename));
  const protections = await readProtections(fields, { uploader });
  return {
    type: 'path',
    newFileId: newId(),
    folderId,
    path,
    baseVersion: fields.baseVersion ?? null,
    protections,
  };
}

function requestTarget(
  { request: { requestId, folderId, owner } }: Sender,
  fields: UploadFields,
): RequestTarget {
  assertOnlySends(fields);
  const from = fields.from?.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return {
    type: 'request',
    ...{ requestId, folderId, owner },
    from: from === '' ? undefined : from,
    path: readPath(readFilename(fields.filename)),
    newFileId: newId(),
    baseVersion: null,
    protections: {},
  };
}

function intoFolder(
  principal: User | Sender,
  fields: UploadFields,
  target: PathTarget | RequestTarget,
): Intent {
  return { ...describe(principal, { ...fields, filename: lastSegment(target.path) }), target };
}

function describe(
  { username: uploader, anyType }: User | Sender,
  fields: UploadFields,
): Omit<Intent, 'target'> {
  const filename = readFilename(fields.filename);
  const declaredType = readMediaType(fields.mimeType);
  if (!anyType) assertAllowedType(filename, declaredType, settings().denyList);
  const expiry = readWantedExpiry(fields, Date.now());
  return {
    uploader,
    anyType,
    filename,
    size: fields.size,
    sha256: fields.sha256 ?? null,
    declaredType,
    ...readAttributes(fields),
    expiry,
  };
}

/** Judges all that can be judged from a request alone, the same on every way in. */
export async function readIntent(
  principal: User | Sender,
  fields: UploadFields,
  defaults: NewFileDefaults,
): Promise<Intent> {
  if (principal.kind === 'sender') return intoFolder(principal, fields, requestTarget(principal, fields));
  const fileId = fields.fileId?.trim();
  const folderId = fields.folderId?.trim();
  if (folderId !== undefined)
    return intoFolder(principal, fields, await pathTarget(principal, folderId, fields));
  if (fields.path !== undefined)
    throw new ApiError(
      'INVALID_FIELD',
      'path needs the folderId of the folder that it lies in. Give both, or neither.',
    );
  const described = describe(principal, fields);
  const target =
    fileId === undefined
      ? await newFileTarget(fields, defaults)
      : await existingFileTarget('version', principal, fileId, fields);
  return { ...described, target };
}

export async function readSuggestionIntent(
  principal: User,
  { file, latest }: OpenedFile,
  fields: UploadFields,
): Promise<Intent> {
  const { madeOnVersion = latest.versionNumber } = fields;
  if (madeOnVersion > file.lastVersionNumber)
    throw new ApiError(
      'INVALID_FIELD',
      `madeOnVersion is ${madeOnVersion}, and the file has had no such version.`,
    );
  const described = describe(principal, fields);
  const target = await existingFileTarget('suggestion', principal, file.fileId, fields);
  return { ...described, target: { ...target, madeOnVersion } };
}
