import { pathOf } from '../../lib/contract/routes.ts';
import type * as response from '../../lib/contract/schemas.ts';
import type { NamedBytes } from '../../lib/model/content.ts';
import type { CommittedVersion, Version } from '../../lib/model/files.ts';
import type { LinkSettings, Suggestion } from '../../lib/model/sharing.ts';
import type { UploadResult } from '../../lib/model/uploads.ts';
import { presentAttributes } from '../../lib/rules/attributes.ts';
import { endOf, isoTime, isoTimeOrNull, sooner } from '../../lib/rules/expiry.ts';
import { isUsedUp, linkEndsAt, servesStrangers, visibilityOf } from '../../lib/rules/link.ts';
import { slugOf } from '../../lib/rules/text/slug.ts';
import { fileEndsAt } from '../../lib/rules/timeline.ts';
import { settings } from '../../lib/services/config.ts';
import type { ListedFile } from '../../lib/services/files/list.ts';
import type { PictureLinks } from '../../lib/services/files/pictures.ts';
import { type FileDescription, nameOf } from '../../lib/services/files/view.ts';
import { pictureRoutes, presentPictures } from './pictures.ts';

function presentBytes({ filename, size, mimeType, sha256, scan }: NamedBytes): Omit<NamedBytes, 'objectKey'> {
  return { filename, size, mimeType, sha256, scan };
}

export function presentVersion(version: Version, fileExpiresAtMs: number | null): response.Version {
  const { versionId, versionNumber, createdBy, from, createdAtMs, expiresAtMs } = version;
  return {
    versionId,
    versionNumber,
    ...presentBytes(version),
    createdBy,
    from,
    createdAt: isoTime(createdAtMs),
    ...presentAttributes(version),
    expiresAt: isoTimeOrNull(expiresAtMs),
    endsAt: isoTimeOrNull(sooner(expiresAtMs, fileExpiresAtMs)),
  };
}

export function presentSuggestion(suggestion: Suggestion): response.Suggestion {
  const { suggestionId: id, fileId, author, message, baseVersion } = suggestion;
  return {
    id,
    fileId,
    ...presentBytes(suggestion),
    author,
    message,
    baseVersion,
    createdAt: isoTime(suggestion.createdAtMs),
    expiresAt: isoTime(suggestion.expiresAtMs),
    requestedExpiresAt: isoTimeOrNull(endOf(suggestion.expiry, Date.now())),
  };
}

export function presentUploaded(version: CommittedVersion): response.Uploaded {
  return {
    fileId: version.fileId,
    ...presentVersion(version, version.fileExpiresAtMs),
    carriedLinkExpiresAt: isoTimeOrNull(version.carriedLinkEndMs) ?? undefined,
    unchanged: version.unchanged,
  };
}

export const presentResult = (result: UploadResult): response.Uploaded | response.Suggestion =>
  result.kind === 'suggestion' ? presentSuggestion(result) : presentUploaded(result);

export function presentLinkSettings(link: LinkSettings, nowMs: number): response.ShownLinkSettings {
  return {
    visibility: visibilityOf(link, nowMs),
    password: link.passwordHash !== null,
    linkExpiresAt: isoTimeOrNull(link.linkExpiresAtMs),
  };
}

/** A file whose domain has since left the settings falls back to the host that was called. */
export function linksOf(
  origin: string,
  described: Pick<FileDescription, 'file' | 'latest'>,
): Pick<response.FileInfo, 'url' | 'urlPath' | 'downloadUrl'> {
  const { fileId, domain } = described.file;
  const base = domain !== null && settings().domains.includes(domain) ? `https://${domain}` : origin;
  const urlPath = pathOf('shareLink', { fileId, name: slugOf(nameOf(described)) });
  return { url: base + urlPath, urlPath, downloadUrl: base + pathOf('download', { fileId }) };
}

type Summary = Omit<
  response.FileRow,
  'fileId' | 'filename' | 'latestVersion' | 'url' | 'usedUp' | 'waitingSuggestions' | keyof PictureLinks
>;

function presentSummary({ file, latest }: Pick<FileDescription, 'file' | 'latest'>): Summary {
  const nowMs = Date.now();
  const published = servesStrangers(file, latest, nowMs);
  return {
    ...presentLinkSettings(file, nowMs),
    published,
    linkEndsAt: published ? isoTimeOrNull(linkEndsAt(file, latest)) : null,
    createdAt: isoTime(file.createdAtMs),
    expiresAt: isoTimeOrNull(fileEndsAt(file)),
  };
}

export function presentRow(
  origin: string,
  listed: ListedFile,
  pictures: PictureLinks | undefined,
): response.FileRow {
  return {
    fileId: listed.file.fileId,
    filename: nameOf(listed),
    latestVersion: presentVersion(listed.latest, listed.file.expiresAtMs),
    url: linksOf(origin, listed).url,
    ...presentPictures(pictures),
    ...presentSummary(listed),
    usedUp: listed.usedUp,
    waitingSuggestions: listed.file.waitingSuggestions,
  };
}

function describe(
  origin: string,
  described: FileDescription,
  pictures: PictureLinks | undefined,
): response.FileInfo {
  const { file, latest, downloads, role, isFolderMember } = described;
  // A folder's id is all of its link.
  const place = isFolderMember ? file.place : null;
  return {
    id: file.fileId,
    name: nameOf(described),
    size: latest.size,
    mimeType: latest.mimeType,
    versionNumber: latest.versionNumber,
    sha256: latest.sha256,
    scan: latest.scan,
    ...linksOf(origin, described),
    ...presentPictures(pictures),
    ...presentSummary(described),
    allowSuggestions: file.allowSuggestions,
    downloads,
    maxDownloads: file.maxDownloads,
    usedUp: isUsedUp(file, downloads),
    ...(role !== 'GUEST' && {
      role,
      owner: file.owner,
      folderId: place?.folderId ?? null,
      path: place?.path ?? null,
    }),
    ...(role === 'OWNER' && { waitingSuggestions: file.waitingSuggestions }),
  };
}

/** A version that is still being checked has no object yet. */
const pictured = ({ latest, downloadLimit }: FileDescription): Version | undefined =>
  'objectKey' in latest && latest.objectKey && downloadLimit === null ? latest : undefined;

export async function presentFile(origin: string, described: FileDescription): Promise<response.FileInfo> {
  const [pictures] = await pictureRoutes(origin, [pictured(described)]);
  return describe(origin, described, pictures);
}

export async function presentFiles(
  origin: string,
  files: readonly FileDescription[],
): Promise<response.FileInfo[]> {
  const pictures = await pictureRoutes(origin, files.map(pictured));
  return files.map((described, index) => describe(origin, described, pictures[index]));
}
