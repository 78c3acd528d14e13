import type { RetentionSettings } from '../contract/environment.ts';
import { ApiError } from '../contract/errors.ts';
import type { Version } from '../model/files.ts';
import { isoTime, sooner } from './expiry.ts';

type Aged = Pick<Version, 'size' | 'createdAtMs'>;

/** The end of a version's natural life: long for small files, falling steeply to `min` at `maxSize`. */
export function naturalEnd({ size, createdAtMs }: Aged, { min, max, maxSize }: RetentionSettings): number {
  return createdAtMs + Math.round(min + (max - min) * Math.max(0, 1 - size / maxSize) ** 3);
}

export function grantExpiry(
  requestedMs: number | null,
  version: Aged,
  retention: RetentionSettings,
): number | null {
  return retention.enforce ? sooner(requestedMs, naturalEnd(version, retention)) : requestedMs;
}

/**
 * What a request to change an expiry gets. `grantedMs` is the expiry that stands now: it was promised
 * under the settings of its day, so it may be kept even where the curve has become shorter.
 */
export function changeExpiry(
  requestedMs: number | null,
  grantedMs: number | null,
  version: Aged,
  retention: RetentionSettings,
  nowMs: number,
): number | null {
  if (!retention.enforce) return requestedMs;
  const limitMs = Math.max(naturalEnd(version, retention), grantedMs ?? 0);
  if (limitMs <= nowMs) {
    throw new ApiError(
      'INVALID_EXPIRY',
      `Under this server's retention, the version's life ended at ${isoTime(limitMs)}, so changing its ` +
        'expiry would delete it now. Delete it, or revert to it to start a new life.',
    );
  }
  return sooner(requestedMs, limitMs);
}
