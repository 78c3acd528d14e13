import { ApiError } from '../contract/errors.ts';
import { LIMITS, MB } from '../contract/limits.ts';
import type { StoredPart } from '../contract/uploads/responses.ts';

const PARTS_NAMED = 10;

export interface PartLayout {
  readonly size: number;
  readonly partSize: number;
}

export function choosePartSize(size: number): number {
  return Math.max(LIMITS.minPartBytes, Math.ceil(size / LIMITS.parts / MB) * MB);
}

/** An empty file is one empty part. */
export function partCount({ size, partSize }: PartLayout): number {
  return Math.max(1, Math.ceil(size / partSize));
}

export function partLength({ size, partSize }: PartLayout, partNumber: number): number {
  return Math.min(partSize, size - (partNumber - 1) * partSize);
}

function numbersFrom(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function readPartNumber(text: string, layout: PartLayout): number {
  const partNumber = /^\d{1,5}$/.test(text) ? Number(text) : 0;
  if (partNumber < 1 || partNumber > partCount(layout)) {
    throw new ApiError(
      'INVALID_PARTS',
      `The part number must be a whole number from 1 to ${partCount(layout)}.`,
    );
  }
  return partNumber;
}

/** A range may run past the last part, so that a client can ask in even batches. */
export function readPartRange(text: string, layout: PartLayout): number[] {
  const [from = '', to = from] = text.split('-');
  const first = readPartNumber(from, layout);
  const last = Math.min(Number(to), partCount(layout));
  if (last < first || last - first >= LIMITS.signedPartsPerRequest) {
    throw new ApiError(
      'INVALID_PARTS',
      `sign must be a rising range of at most ${LIMITS.signedPartsPerRequest} parts.`,
    );
  }
  return numbersFrom(first, last);
}

function refuseAny(partNumbers: number[], fault: string, advice: string): void {
  if (partNumbers.length === 0) return;
  const named = partNumbers.slice(0, PARTS_NAMED).join(', ');
  const more = partNumbers.length > PARTS_NAMED ? ` and ${partNumbers.length - PARTS_NAMED} more` : '';
  throw new ApiError('INVALID_PARTS', `${fault}: part ${named}${more}. ${advice}`);
}

const bareETag = (eTag: string): string => eTag.trim().replaceAll('"', '').toLowerCase();

/** S3 would join a list with gaps, and names no part when it does refuse, so the list is judged here. */
export function assertPartsComplete(
  claimed: readonly Omit<StoredPart, 'Size'>[],
  stored: readonly StoredPart[],
  layout: PartLayout,
): void {
  const expected = numbersFrom(1, partCount(layout));
  const held = new Map(stored.map((part) => [part.PartNumber, part]));
  // A part that was sent twice may be listed twice; its last sending is the one that S3 kept.
  const listed = new Map(claimed.map((part) => [part.PartNumber, bareETag(part.ETag)]));
  const again = 'Send it, then complete again with every part and its ETag.';

  refuseAny(
    [...listed.keys()].filter((number) => number > expected.length),
    `Beyond the declared total size of ${layout.size} bytes`,
    `This upload ends with part ${expected.length}.`,
  );
  refuseAny(
    expected.filter((number) => !listed.has(number) || !held.has(number)),
    `Missing from the declared total size of ${layout.size} bytes`,
    again,
  );
  refuseAny(
    expected.filter((number) => listed.get(number) !== bareETag(held.get(number)?.ETag ?? '')),
    'Wrong ETag',
    "Use the ETag header of the part's PUT, or GET this upload for the stored ones.",
  );
  refuseAny(
    expected.filter((number) => held.get(number)?.Size !== partLength(layout, number)),
    `Wrong size for a total of ${layout.size} bytes in parts of ${layout.partSize}`,
    again,
  );
}
