import type { Listing } from '../../client/folders.ts';
import type { Gaps, Snapshot } from '../../contract/history/responses.ts';
import { plural } from '../../wording/figures.ts';
import { EXIT } from '../failure.ts';
import { output } from '../terminal/output.ts';

export function kindOf({ rewoundTo, machine }: Snapshot): 'rewind' | 'push' | 'snapshot' {
  if (rewoundTo !== null) return 'rewind';
  return machine === null ? 'snapshot' : 'push';
}

/** What is missing from a past time, beside the files that can be named. */
export function namelessGaps({ erased, nearestKeptAt }: Gaps): string[] {
  const deleted = `${plural(erased, 'file')} from then ${erased === 1 ? 'has' : 'have'} been deleted for good, name and all.`;
  return [
    ...(nearestKeptAt === undefined ? [] : ['That time has been thinned out, so any file may be missing.']),
    ...(erased === 0 ? [] : [deleted]),
  ];
}

export const VERSION_GONE = 'Its version from then has expired, been deleted or is damaged.';

export const gapsOf = (listing: Listing): string[] => [
  ...listing.unrecoverable.map((path) => `${path}: ${VERSION_GONE}`),
  ...namelessGaps(listing),
];

/** Says what is missing, and gives the exit code. */
export function reportGaps(gaps: readonly string[]): number {
  output.warn(...gaps.map((gap) => `strata: ${gap}`));
  return gaps.length === 0 ? EXIT.ok : EXIT.notFound;
}
