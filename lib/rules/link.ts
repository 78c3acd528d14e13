import type { Visibility } from '../contract/enums.ts';
import type { FileSummary, Version, VersionRun } from '../model/files.ts';
import type { LinkSettings, ShareSettings } from '../model/sharing.ts';
import { hasExpired, isoTimeOrNull, outlasts, readExpiresAt, sooner } from './expiry.ts';
import { fileEndsAt } from './timeline.ts';

// A version is published by being added while the link is open, or by being the latest when it is opened.
// One that becomes the latest because a newer one has gone is not: nobody chose to show it.

/** Forgetting the oldest run can only close a link, and keeps the head small. */
const KEPT_RUNS = 50;

export type Contender = Pick<Version, 'versionNumber' | 'expiresAtMs'>;

export function visibilityOf({ visibility, linkExpiresAtMs }: LinkSettings, nowMs: number): Visibility {
  return hasExpired(linkExpiresAtMs, nowMs) ? 'PRIVATE' : visibility;
}

export const isLinkOpen = (file: LinkSettings, nowMs: number): boolean =>
  visibilityOf(file, nowMs) === 'PUBLIC';

/** A link's state after a PATCH. A value that is already shown changes nothing, so it can be sent back. */
export function changeLink(
  link: LinkSettings,
  requested: { readonly visibility?: Visibility | null; readonly linkExpiresAt?: string | null },
  nowMs: number,
): Pick<LinkSettings, 'visibility' | 'linkExpiresAtMs'> {
  const { visibility = visibilityOf(link, nowMs), linkExpiresAt } = requested;
  const reopens = visibility === 'PUBLIC' && hasExpired(link.linkExpiresAtMs, nowMs);
  const currentMs = reopens ? null : link.linkExpiresAtMs;
  const linkExpiresAtMs =
    linkExpiresAt === undefined || linkExpiresAt === isoTimeOrNull(currentMs)
      ? currentMs
      : readExpiresAt(linkExpiresAt, nowMs, 'linkExpiresAt');
  return { visibility: visibility ?? 'PRIVATE', linkExpiresAtMs };
}

export function isPublished({ published }: FileSummary, { versionNumber }: Contender): boolean {
  return published.some(([first, last]) => first <= versionNumber && versionNumber <= last);
}

/** Such a file is left out of its folder's link. */
export const hasOwnProtection = ({ passwordHash, maxDownloads }: ShareSettings): boolean =>
  passwordHash !== null || maxDownloads !== null;

export const isWithheld = ({ withheldThrough = 0 }: FileSummary, { versionNumber }: Contender): boolean =>
  versionNumber <= withheldThrough;

export const isUsedUp = ({ maxDownloads }: FileSummary, downloads: number): boolean =>
  downloads >= (maxDownloads ?? Infinity);

export function servesStrangers(file: FileSummary, latest: Contender, nowMs: number): boolean {
  return isLinkOpen(file, nowMs) && isPublished(file, latest);
}

export function withPublished<File extends FileSummary>(file: File, { versionNumber }: Contender): File {
  const before = file.published.filter(([, last]) => last < versionNumber - 1);
  const after = file.published.filter(([first]) => first > versionNumber + 1);
  const joined = [versionNumber, ...file.published.slice(before.length, -after.length || undefined).flat()];
  const run: VersionRun = [Math.min(...joined), Math.max(...joined)];
  const runs = [...before.slice(Math.max(0, before.length + after.length + 1 - KEPT_RUNS)), run, ...after];
  return { ...file, published: runs.slice(0, KEPT_RUNS) };
}

/** When the published versions run out. `contenders` are the live ones, newest first. */
function publishedUntil(file: FileSummary, contenders: readonly Contender[]): number | null {
  const last = contenders[contenders.findIndex((version) => !isPublished(file, version)) - 1];
  return last ? sooner(last.expiresAtMs, file.expiresAtMs) : fileEndsAt(file);
}

/** When a link that serves `latest` now will stop serving anything, as far as the head can tell. */
export function linkEndsAt(file: FileSummary, latest: Contender): number | null {
  const next = file.timeline.contenders.filter(({ versionNumber }) => versionNumber < latest.versionNumber);
  return sooner(file.linkExpiresAtMs, publishedUntil(file, [latest, ...next]));
}

/** The end that an open link must be given so that `added` does not lengthen it, or `null` if it would not. */
export function endToCarry(
  file: FileSummary,
  contenders: readonly Contender[],
  added: Contender,
): number | null {
  const oldEndMs = publishedUntil(file, contenders);
  const newEndMs = sooner(added.expiresAtMs, sooner(file.expiresAtMs, file.linkExpiresAtMs));
  return outlasts(newEndMs, oldEndMs) ? oldEndMs : null;
}
