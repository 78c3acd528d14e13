import type { Plan } from '../contract/environment.ts';
import { ApiError } from '../contract/errors.ts';
import { LIMITS } from '../contract/limits.ts';
import type { Counters } from '../model/accounts.ts';
import type { Transfer } from '../model/uploads.ts';

export const NO_USAGE: Counters = { usedBytes: 0, claimedBytes: 0, openUploads: 0, waitingSuggestions: 0 };

export const COUNTER_NAMES = ['usedBytes', 'claimedBytes', 'openUploads', 'waitingSuggestions'] as const;

export const forContent = (size: number): Counters => ({ ...NO_USAGE, usedBytes: size, claimedBytes: size });
export const forOpenUpload = (size: number, { isUncounted }: Pick<Transfer, 'isUncounted'>): Counters => ({
  ...NO_USAGE,
  claimedBytes: size,
  openUploads: isUncounted ? 0 : 1,
});
export const forSuggestion = (size: number): Counters => ({ ...forContent(size), waitingSuggestions: 1 });

function combine(a: Counters, b: Counters, sign: 1 | -1): Counters {
  const result = { ...NO_USAGE };
  for (const name of COUNTER_NAMES) result[name] = a[name] + sign * b[name];
  return result;
}

export const plus = (a: Counters, b: Counters): Counters => combine(a, b, 1);
export const minus = (a: Counters, b: Counters): Counters => combine(a, b, -1);
export const negated = (counters: Counters): Counters => minus(NO_USAGE, counters);

export function ceilingsOf({ quota }: Plan): Partial<Counters> {
  return {
    claimedBytes: quota ?? undefined,
    openUploads: LIMITS.openUploadsPerUser,
    waitingSuggestions: LIMITS.waitingSuggestionsPerUser,
  };
}

/** The messages give no figures of the account, as the caller may be only its editor. */
const REFUSALS = {
  claimedBytes: [
    'QUOTA_EXCEEDED',
    'This would go over the storage quota. Delete files or versions, cancel open uploads, or ask an admin for more.',
  ],
  openUploads: [
    'LIMIT_REACHED',
    `An account can have ${LIMITS.openUploadsPerUser} open uploads. Finish or cancel one; GET /api/uploads lists them.`,
  ],
  waitingSuggestions: [
    'LIMIT_REACHED',
    `You can have ${LIMITS.waitingSuggestionsPerUser} suggestions waiting. Withdraw one first.`,
  ],
} as const;

/** Only a counter that grows is judged, so an account that is over its plan can still shrink. */
export function assertRoom(usage: Counters, change: Counters, plan: Plan): void {
  const ceilings = ceilingsOf(plan);
  for (const name of ['claimedBytes', 'openUploads', 'waitingSuggestions'] as const) {
    const [code, message] = REFUSALS[name];
    if (change[name] > 0 && usage[name] + change[name] > (ceilings[name] ?? Infinity))
      throw new ApiError(code, message);
  }
}

export function assertFits(size: number, limit: number, whoseLimit: string, advice: string): void {
  if (size > limit) {
    throw new ApiError(
      'FILE_TOO_LARGE',
      `The file is ${size} bytes, over ${whoseLimit} of ${limit}. ${advice}`,
    );
  }
}

export function assertFitsPlan(size: number, plan: Plan): void {
  assertFits(size, plan.maxFileSize, "the plan's limit", 'Ask an admin for a larger plan.');
}
