import { create as contentDisposition } from 'content-disposition';
import { notFound } from '../../contract/errors.ts';
import { LIFETIMES_MS } from '../../contract/limits.ts';
import type { NamedBytes } from '../../model/content.ts';
import { sooner } from '../../rules/expiry.ts';
import { inlineType } from '../../rules/preview.ts';
import { slugOf } from '../../rules/text/slug.ts';
import { objectValidators, readObject } from '../../store/objects.ts';
import { type SignedUrl, signGet } from '../../store/presign.ts';
import type { OpenedFile } from './head.ts';
import { nameOf } from './view.ts';

export interface Downloadable extends NamedBytes {
  /** No URL for the bytes lasts past this. */
  readonly expiresAtMs: number | null;
  /** Set for a guest of a link with a download limit. */
  readonly isLimited?: boolean;
}

export interface Presentation {
  readonly contentType: string;
  readonly contentDisposition: string;
}

export function latestBytes(opened: OpenedFile): Downloadable {
  const { file, latest, downloadLimit, accessEndsAtMs, nowMs } = opened;
  const isLimited = downloadLimit !== null;
  // A URL can be used again and again, so one that a limited link has counted gets the shorter life.
  const ends = [file.expiresAtMs, accessEndsAtMs, isLimited ? nowMs + LIFETIMES_MS.downloadUrl : null];
  return {
    ...latest,
    filename: nameOf(opened),
    isLimited,
    expiresAtMs: ends.reduce(sooner, latest.expiresAtMs),
  };
}

/** The header is ASCII, with `filename*` for the real name: S3 refuses anything else in a URL's override. */
function dispositionOf(filename: string, type: 'attachment' | 'inline'): string {
  return contentDisposition(filename, { type, fallback: /^[ -~]*$/.test(filename) || slugOf(filename) });
}

export function asAttachment({ filename }: NamedBytes): Presentation {
  return {
    contentType: 'application/octet-stream',
    contentDisposition: dispositionOf(filename, 'attachment'),
  };
}

export const etagOf = ({ sha256 }: NamedBytes): string => `"${sha256}"`;

/** Whether any of these names the bytes. Whoever followed a redirect knows only the bucket's ETag or time for them. */
export async function isNamedBy(bytes: NamedBytes, validators: readonly string[]): Promise<boolean> {
  if (validators.includes(etagOf(bytes))) return true;
  return (await objectValidators(bytes.objectKey)).some((validator) => validators.includes(validator));
}

export async function readBytes(
  { objectKey, size }: NamedBytes,
  range?: { start: number; end: number },
): Promise<Buffer> {
  const bytes = size === 0 ? Buffer.alloc(0) : await readObject(objectKey, range);
  if (!bytes) throw notFound('file');
  return bytes;
}

/** Inline is honoured only for types that cannot run. */
export function linkTo(bytes: Downloadable, wantsInline: boolean): Promise<SignedUrl> {
  const leftMs = (bytes.expiresAtMs ?? Infinity) - Date.now();
  const contentType = wantsInline ? inlineType(bytes.mimeType) : undefined;
  if (contentType === undefined) {
    return signGet(bytes.objectKey, Math.min(LIFETIMES_MS.downloadUrl, leftMs), asAttachment(bytes));
  }
  const inline = { contentType, contentDisposition: dispositionOf(bytes.filename, 'inline') };
  return signGet(bytes.objectKey, Math.min(LIFETIMES_MS.previewUrl, leftMs), inline);
}
