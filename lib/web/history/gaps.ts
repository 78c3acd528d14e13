import type { Rewound } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';

export type Missing = Pick<Rewound, 'unrecoverable' | 'erased' | 'nearestKeptAt'>;

/** What a time lacks, in sentences. */
export function describeGaps({ unrecoverable, erased, nearestKeptAt }: Missing): string {
  return [
    'This time is not whole.',
    nearestKeptAt !== undefined && 'It has been thinned out, so any file may be missing from it.',
    unrecoverable > 0 &&
      `${plural(unrecoverable, 'file')} cannot be brought back as ${unrecoverable === 1 ? 'it was' : 'they were'}.`,
    erased > 0 &&
      `${plural(erased, 'file')} from then ${erased === 1 ? 'has' : 'have'} been deleted for good.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const lacksMore = (now: Missing, shown: Missing): boolean =>
  now.unrecoverable + now.erased > shown.unrecoverable + shown.erased ||
  (now.nearestKeptAt !== undefined && shown.nearestKeptAt === undefined);
