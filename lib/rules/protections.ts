import type { WantedExpiry } from '../model/expiry.ts';
import type { Protections, ShareSettings } from '../model/sharing.ts';
import { type Intent, startsFile, type Upload } from '../model/uploads.ts';
import { endOf, outlasts } from './expiry.ts';
import { visibilityOf } from './link.ts';

/** What a request wants to be sure of. It gets all of it, or is refused. */
export interface Demands {
  readonly protections: Protections;
  readonly expiry: WantedExpiry;
  /** What the bytes must hash to. */
  readonly sha256?: string;
}

/** Loosens nothing but the link's end, and does not reopen a link that has ended. */
export function protect<Settings extends ShareSettings>(
  settings: Settings,
  asked: Protections,
  nowMs: number,
): Settings {
  const { linkExpiresAtMs = settings.linkExpiresAtMs } = asked;
  const maxDownloads = Math.min(asked.maxDownloads ?? Infinity, settings.maxDownloads ?? Infinity);
  return {
    ...settings,
    visibility: asked.visibility ?? visibilityOf(settings, nowMs),
    passwordHash: asked.passwordHash ?? settings.passwordHash,
    maxDownloads: maxDownloads === Infinity ? null : maxDownloads,
    linkExpiresAtMs,
  };
}

/** The protections among some settings. */
export function protectionsIn(settings: ShareSettings, nowMs: number): Protections {
  return {
    visibility: visibilityOf(settings, nowMs) === 'PRIVATE' ? 'PRIVATE' : undefined,
    passwordHash: settings.passwordHash ?? undefined,
    maxDownloads: settings.maxDownloads ?? undefined,
    linkExpiresAtMs: settings.linkExpiresAtMs ?? undefined,
  };
}

export function demandsOf({ target, expiry }: Intent, nowMs: number): Demands {
  return {
    protections: startsFile(target) ? protectionsIn(target.settings, nowMs) : target.protections,
    expiry,
  };
}

/** Names a field that asks for more than is held. Equal passwords must have been given one hash. */
export function findLacking(held: Protections, asked: Protections): string | undefined {
  if (asked.visibility !== undefined && held.visibility === undefined) return 'visibility';
  if (asked.passwordHash !== undefined && asked.passwordHash !== held.passwordHash) return 'password';
  if ((held.maxDownloads ?? Infinity) > (asked.maxDownloads ?? Infinity)) return 'maxDownloads';
  return outlasts(held.linkExpiresAtMs ?? null, asked.linkExpiresAtMs ?? null) ? 'linkExpiresAt' : undefined;
}

/** A later expiry than the upload's is met: a client that retries may well work out "an hour from now" again. */
export function findUnmet(upload: Upload, asked: Demands, nowMs: number): string | undefined {
  const held = demandsOf(upload.intent, nowMs);
  const endsTooLate = outlasts(endOf(held.expiry, upload.createdAtMs), endOf(asked.expiry, nowMs));
  return findLacking(held.protections, asked.protections) ?? (endsTooLate ? 'expiry' : undefined);
}

export function withDemands(intent: Intent, { protections, expiry, sha256 }: Demands, nowMs: number): Intent {
  const { target } = intent;
  return {
    ...intent,
    sha256: sha256 ?? intent.sha256,
    expiry: expiry ?? intent.expiry,
    target: startsFile(target)
      ? { ...target, settings: protect(target.settings, protections, nowMs) }
      : { ...target, protections: { ...target.protections, ...protections } },
  };
}
