import { LIFETIMES_MS } from '../../../contract/limits.ts';
import type { Counters } from '../../../model/accounts.ts';
import type { CheckedBytes, Holder } from '../../../model/content.ts';
import type { CommittedVersion, FileHead, Version } from '../../../model/files.ts';
import type { Suggestion } from '../../../model/sharing.ts';
import {
  type ExistingFileTarget,
  type Intent,
  startsFile,
  type UploadResult,
} from '../../../model/uploads.ts';
import { endOf } from '../../../rules/expiry.ts';
import { startFile } from '../../../rules/newFile.ts';
import { findLacking, protect, protectionsIn } from '../../../rules/protections.ts';
import { forContent, forSuggestion, NO_USAGE } from '../../../rules/quota.ts';
import { newId } from '../../../rules/secrets/ids.ts';
import type { Stored } from '../../../store/items.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { create, overwrite, stillUnchanged } from '../../../store/write.ts';
import { settings } from '../../config.ts';
import { type Addition, addVersion } from '../../files/addVersion.ts';
import { saveFile } from '../../files/save.ts';
import type { UploadContext } from '../context.ts';
import type { OpenedTarget } from '../target.ts';
import { repaste } from './repaste.ts';

export interface Accepted {
  readonly result: UploadResult;
  /** What the commit adds to the payer's counters. */
  readonly usage: Counters;
  /** Who takes the upload's object; `null` where content that is already stored serves instead. */
  readonly holder: Holder | null;
}

function addSuggestion(
  work: UnitOfWork,
  intent: Intent,
  { message, madeOnVersion }: ExistingFileTarget,
  file: Stored<FileHead>,
  latest: Version | undefined,
  bytes: CheckedBytes,
): Accepted {
  const { fileId } = file;
  const suggestionId = newId();
  const nowMs = Date.now();
  const { uploader: author, expiry } = intent;
  const result: Suggestion = {
    kind: 'suggestion',
    ...bytes,
    fileId,
    suggestionId,
    author,
    message,
    baseVersion: madeOnVersion ?? latest?.versionNumber ?? null,
    expiry,
    createdAtMs: nowMs,
    // Its author wants it gone by a time that they named. A length would count from its acceptance.
    expiresAtMs: Math.min(
      nowMs + LIFETIMES_MS.suggestion,
      endOf(expiry, nowMs + LIFETIMES_MS.suggestion) ?? Infinity,
    ),
  };
  const usage = forSuggestion(bytes.size);
  work.add(
    create(result),
    create({ kind: 'claim', username: author, claimId: suggestionId, ...usage }),
    overwrite({ kind: 'awaiting', owner: file.owner, fileId, expiresAtMs: nowMs + LIFETIMES_MS.suggestion }),
    saveFile(file, { ...file, waitingSuggestions: file.waitingSuggestions + 1 }),
  );
  return { result, usage, holder: { fileId, suggestionId } };
}

/** The file that an upload's version goes into, with the settings and the expiry that the upload brings. */
export function placeVersion(
  intent: Intent,
  opened: OpenedTarget | undefined,
): Omit<Addition, 'bytes' | 'known'> {
  const { target, uploader: createdBy, expiry } = intent;
  const nowMs = Date.now();
  const common = { createdBy, attributes: intent, nowMs };
  if (startsFile(target)) {
    const { file, versionExpiry } = startFile(intent, target, settings().retention, nowMs);
    // A later paste of the same bytes must not be given a link that ends.
    const isPaste = target.type === 'paste' && file.linkExpiresAtMs === null;
    return { ...common, old: undefined, file, expiry: versionExpiry, mayLengthenLink: true, isPaste };
  }
  if (!opened) throw new Error('An upload into a file was planned without that file.');
  const { old, file, role } = opened;
  const from = target.type === 'request' ? target.from : undefined;
  const placed = { ...common, old, from, expiry };
  if (role !== 'OWNER') return { ...placed, file, mayLengthenLink: false };
  const mayLengthenLink = expiry !== null || target.protections.linkExpiresAtMs !== undefined;
  return { ...placed, file: protect(file, target.protections, nowMs), mayLengthenLink };
}

/** An upload to a path adds nothing where the file there has its bytes, and all that it asks for. */
export function findUnchanged(
  { target, expiry }: Intent,
  opened: OpenedTarget | undefined,
  sha256: string,
): CommittedVersion | undefined {
  const old = opened?.old;
  const latest = opened?.latest;
  const nowMs = Date.now();
  if (target.type !== 'path' || !old || latest?.sha256 !== sha256) return undefined;
  if (expiry !== null && endOf(expiry, nowMs) !== latest.expiresAtMs) return undefined;
  if (findLacking(protectionsIn(old, nowMs), target.protections) !== undefined) return undefined;
  return { ...latest, fileExpiresAtMs: old.expiresAtMs, carriedLinkEndMs: null, unchanged: true };
}

/** Makes checked bytes a suggestion or a version. The caller adds the upload's own writes. */
export async function addBytes(
  work: UnitOfWork,
  intent: Intent,
  { opened, known }: UploadContext,
  bytes: CheckedBytes,
): Promise<Accepted> {
  const { target } = intent;
  if (target.type === 'suggestion' && opened?.old)
    return addSuggestion(work, intent, target, opened.old, opened.latest, bytes);
  const unchanged = findUnchanged(intent, opened, bytes.sha256);
  if (unchanged && opened?.old) {
    // The upload's own bytes are thrown away, so those that it relies on must still be there.
    work.add(stillUnchanged(opened.old));
    return { result: unchanged, usage: NO_USAGE, holder: null };
  }

  work.add(opened?.writes ?? []);
  const placed = placeVersion(intent, opened);
  const repasted =
    placed.isPaste && known ? await repaste(work, known, placed.file, placed.nowMs) : undefined;
  const result = repasted ?? (await addVersion(work, { ...placed, bytes, known })).version;
  if (known) return { result, usage: NO_USAGE, holder: null };
  return { result, usage: forContent(bytes.size), holder: { owner: result.owner, sha256: bytes.sha256 } };
}
