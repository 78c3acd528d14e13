import type { Keep } from '../../contract/history/requests.ts';
import type { KeepPreview } from '../../contract/history/responses.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { describeKeep, SUGGESTED_KEEP } from '../../wording/keep.ts';
import { parseCount, parseCountOrZero } from '../arguments/parse.ts';
import { Command, DRY_RUN, type FlagsOf, signedInClient } from '../command/command.ts';
import { badUsage } from '../failure.ts';
import { assertOwner, findFolder } from '../remote/paths.ts';
import { output } from '../terminal/output.ts';
import { withStatusLine } from '../terminal/progressBar.ts';
import { requireConsent } from '../terminal/prompt.ts';

const SUGGESTED_FLAGS = Object.entries(SUGGESTED_KEEP)
  .map(([flag, count]) => `--${flag} ${count}`)
  .join(' ');

const command = new Command('keep')
  .summary("choose how much of a folder's history is kept")
  .description(
    'Choose the times at which a folder stays whole. Versions that none of them needs are deleted, now and from now on. ' +
      `Named snapshots are always kept. It shows what would go, and asks. With no numbers it offers ${SUGGESTED_FLAGS}.`,
  )
  .argument('<folder>')
  .flag('--days <count>', 'every moment of this many days', parseCount)
  .flag('--daily <count>', 'the end of this many days, in UTC', parseCountOrZero)
  .flag('--weekly <count>', 'the end of this many weeks', parseCountOrZero)
  .flag('--monthly <count>', 'the end of this many months', parseCountOrZero)
  .flag('--all', 'every version, as a new folder does', { conflicts: Object.keys(SUGGESTED_KEEP) })
  .flag('-y, --yes', 'do not ask')
  .flag(...DRY_RUN)
  .examples(
    'strata folders keep thesis',
    'strata folders keep thesis --days 30 --monthly 24',
    'strata folders keep thesis --all',
  );

function keepOf({ all, days, daily, weekly, monthly }: FlagsOf<typeof command>): Keep | null {
  if (all) return null;
  if (days !== undefined) return { days, daily, weekly, monthly };
  if ((daily ?? weekly ?? monthly) === undefined) return SUGGESTED_KEEP;
  throw badUsage('Give --days too: for how many days every moment is kept.');
}

const inWords = (keep: Keep | null): string => (keep ? describeKeep(keep) : 'every version');

function lossesOf({ versions, bytes, more }: KeepPreview, keep: Keep | null): string[] {
  const amount = `${more ? 'At least ' : ''}${plural(versions, 'version')} (${formatSize(bytes)})`;
  if (!keep) {
    const purged = `${amount} would be deleted for good: only a kept time holds them in the trash.`;
    return [...(versions > 0 ? [purged] : []), 'What has been thinned out does not come back.'];
  }
  const why = `was replaced over ${plural(keep.days, 'day')} ago, and none of those times needs it`;
  if (versions === 0 && !more) return [`Nothing would go now. A version is deleted for good once it ${why}.`];
  return [`${amount} would be deleted for good: each ${why}.`, 'More will follow as they age.'];
}

export const keep = command.run(async ([reference = ''], flags) => {
  const { dryRun = false } = flags;
  const wanted = keepOf(flags);
  const client = signedInClient(flags);
  const folder = await findFolder(client, reference);
  assertOwner(folder);
  const preview = await withStatusLine((show) => {
    show('counting what would go');
    return client.previewKeep(folder.id, wanted);
  });
  const lines = [
    `${folder.name} keeps ${inWords(folder.keep)}.`,
    ...(wanted === SUGGESTED_KEEP ? [`Suggested: ${SUGGESTED_FLAGS}`] : []),
    `It would keep ${inWords(wanted)}.`,
    ...lossesOf(preview, wanted),
  ];
  const about = { folderId: folder.id, dryRun, ...preview };
  if (dryRun) {
    output.result({ ...about, keep: wanted }, lines);
    return;
  }
  output.warn(...lines);
  if (wanted || preview.versions > 0) await requireConsent('Go on?', flags);
  const changed = await client.updateFolder(folder.id, { keep: wanted });
  output.result({ ...about, keep: changed.keep }, [`${folder.name} now keeps ${inWords(changed.keep)}.`]);
});
