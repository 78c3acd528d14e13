import type { CheckedBytes, Content } from '../../model/content.ts';
import type { WantedExpiry } from '../../model/expiry.ts';
import type { CommittedVersion, FileHead, Version, VersionAttributes } from '../../model/files.ts';
import { attributesOf } from '../../rules/attributes.ts';
import { requestedExpiry } from '../../rules/expiry.ts';
import { endToCarry, isLinkOpen, withPublished } from '../../rules/link.ts';
import { mayHavePictures, wantedPictures } from '../../rules/pictures.ts';
import { grantExpiry } from '../../rules/retention.ts';
import { newVersionId } from '../../rules/secrets/ids.ts';
import { withNewest } from '../../rules/timeline.ts';
import { referenceOf } from '../../rules/versions.ts';
import type { Stored } from '../../store/items.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { create, overwrite, replace } from '../../store/write.ts';
import { settings } from '../config.ts';
import { findContenders } from './contenders.ts';
import { saveFile } from './save.ts';

export interface Addition {
  /** The head as it was read, unless the file is new. */
  readonly old: Stored<FileHead> | undefined;
  readonly file: FileHead;
  readonly bytes: CheckedBytes;
  /** The owner's copy of the same bytes, which is then used in their place. */
  readonly known: Stored<Content> | undefined;
  readonly createdBy: string;
  readonly from?: string;
  readonly attributes: VersionAttributes;
  readonly expiry: WantedExpiry;
  /** Whether the owner has said how long this version or the link is to last. */
  readonly mayLengthenLink: boolean;
  readonly nowMs: number;
  readonly isPaste?: boolean;
  /** Keeps the version from strangers although the link is open. */
  readonly isDraft?: boolean;
  /** A rewind brings the file back from the trash with this version. */
  readonly isRestore?: boolean;
}

export interface Added {
  readonly version: CommittedVersion;
  /** The head as it will be. */
  readonly file: FileHead;
}

async function linkWith(
  work: UnitOfWork,
  { file, mayLengthenLink, isDraft, nowMs }: Addition,
  version: Version,
): Promise<{ file: FileHead; carriedLinkEndMs: number | null }> {
  if (isDraft || !isLinkOpen(file, nowMs)) return { file, carriedLinkEndMs: null };
  const carriedLinkEndMs = mayLengthenLink
    ? null
    : endToCarry(file, await findContenders(file, nowMs, work), version);
  const linkExpiresAtMs = carriedLinkEndMs ?? file.linkExpiresAtMs;
  return { file: withPublished({ ...file, linkExpiresAtMs }, version), carriedLinkEndMs };
}

/** Makes a file's next version. Its number is safe because the head's write is conditional. */
export async function addVersion(work: UnitOfWork, addition: Addition): Promise<Added> {
  const { old, known, createdBy, from, isRestore, nowMs } = addition;
  const { fileId, owner, lastVersionNumber, timeline, versionBytes } = addition.file;
  const { filename, mimeType, sha256, size, scan, detectedType, isText } = addition.bytes;
  const { objectKey } = known ?? addition.bytes;
  const versionNumber = lastVersionNumber + 1;
  const expiresAtMs = grantExpiry(
    requestedExpiry(addition.expiry, nowMs),
    { size, createdAtMs: nowMs },
    settings().retention,
  );
  const stored = { owner, sha256, size, scan, objectKey };

  const version: Version = {
    kind: 'version',
    fileId,
    versionId: newVersionId(versionNumber),
    versionNumber,
    filename,
    mimeType,
    ...stored,
    createdBy,
    from,
    ...attributesOf(addition.attributes),
    createdAtMs: nowMs,
    expiresAtMs,
  };
  const content: Content = {
    kind: 'content',
    ...stored,
    detectedType,
    isText,
    references: (known?.references ?? 0) + 1,
    pasteFileId: addition.isPaste ? fileId : (known?.pasteFileId ?? null),
  };
  const { file: linked, carriedLinkEndMs } = await linkWith(work, addition, version);
  const file = {
    ...linked,
    lastVersionNumber: versionNumber,
    timeline: withNewest(timeline, version, nowMs),
    versionBytes: versionBytes + size,
  };
  work.add(
    saveFile(old, file, { by: createdBy, atMs: nowMs, isRestore }),
    create(version),
    create(referenceOf(version)),
    replace(known, content),
  );
  if (!known && mayHavePictures(detectedType, size)) work.add(overwrite(wantedPictures(objectKey, nowMs)));
  return { version: { ...version, fileExpiresAtMs: file.expiresAtMs, carriedLinkEndMs }, file };
}
