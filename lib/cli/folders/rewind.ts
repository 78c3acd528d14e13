import type { RewindOptions, Rewound } from '../../client/node.ts';
import { plural } from '../../wording/figures.ts';
import { describeInstant, EXACT, PAST_TIME_HELP } from '../arguments/pastTime.ts';
import { changeLine } from '../bulk/bulk.ts';
import { Command, DRY_RUN, type FlagsOf, signedInClient } from '../command/command.ts';
import { badUsage, EXIT } from '../failure.ts';
import { machineName, resolveTime } from '../remote/history.ts';
import { assertOwner, findFolder } from '../remote/paths.ts';
import { sharedWarning } from '../reports/folders.ts';
import { namelessGaps } from '../reports/history.ts';
import { shellWord } from '../terminal/format.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { output } from '../terminal/output.ts';
import { withStatusLine } from '../terminal/progressBar.ts';
import { canPrompt, confirmOrStop, requireConsent } from '../terminal/prompt.ts';

const command = new Command('rewind')
  .summary('make a folder as it was at an earlier time')
  .description(
    'Make a folder on the server as it was at a time: changed files are reverted, moved ones moved back, trashed ones restored, and ' +
      'newer ones moved to the trash. Nothing is destroyed, so a rewind can be rewound. It shows what it will do, and asks.',
  )
  .argument('<folder>')
  .argument('<time...>', PAST_TIME_HELP)
  .flag(...EXACT)
  .flag('-y, --yes', 'do not ask, unless files from then are missing and others would be trashed')
  .flag('--allow-gaps', 'with --yes, go on even then')
  .flag(...DRY_RUN)
  .examples(
    'strata rewind thesis 14:00',
    'strata rewind thesis first-draft',
    'strata rewind thesis 2h ago --dry-run',
    'strata rewind thesis 2031-03-05T14:00:00Z --yes',
  );

/** A longer preview would push the instant off the screen before the question. */
const PREVIEW_LINES = 20;

const VERBS = {
  reverted: 'revert',
  restored: 'restore',
  moved: 'move',
  trashed: 'trash',
  unrecoverable: 'lost',
} as const;

/** A file may be both moved and reverted. */
const countOf = ({ changes }: Rewound): number =>
  new Set(changes.filter(({ action }) => action !== 'unrecoverable').map(({ id }) => id)).size;

/** What is lost comes first, so that a short preview does not hide it. */
const previewLines = ({ changes }: Rewound): string[] =>
  changes
    .toSorted((a, b) => Number(b.action === 'unrecoverable') - Number(a.action === 'unrecoverable'))
    .map(({ action, path }) => changeLine(VERBS[action], path));

function lossesOf(report: Rewound): string[] {
  const lost = `${plural(report.unrecoverable, 'file')} cannot be brought back: the version from then is gone, or its path is taken.`;
  return [...(report.unrecoverable === 0 ? [] : [lost]), ...namelessGaps(report)];
}

function summaryOfPreview(preview: Rewound): string {
  const { reverted, restored, moved, trashed, complete } = preview;
  if (countOf(preview) > 0)
    return `${reverted} to revert, ${restored} to restore, ${moved} to move back, ${trashed} to move to the trash.`;
  return complete ? 'The folder is already as it was then.' : 'There is nothing else to change.';
}

function shortPreviewOf(preview: Rewound): string[] {
  const rest = preview.changes.length - PREVIEW_LINES;
  const more = rest > 0 ? [`… and ${rest} more, which --dry-run lists.`] : [];
  return [...previewLines(preview).slice(0, PREVIEW_LINES), ...more, summaryOfPreview(preview)];
}

/** Across a gap, what is trashed may be all that is left of what is missing, and `--yes` was given without knowing that. */
async function askToGoOn(preview: Rewound, flags: FlagsOf<typeof command>): Promise<void> {
  const isRisky = !preview.complete && preview.trashed > 0;
  if (flags.yes && (!isRisky || flags.allowGaps)) return;
  output.warn(...shortPreviewOf(preview));
  if (!isRisky) return requireConsent(`Change ${plural(countOf(preview), 'file')}?`, flags);
  const question = `The folder cannot be made whole. Rewind it all the same, and move ${plural(preview.trashed, 'file')} to the trash?`;
  if (!canPrompt())
    throw badUsage(`${question} There is no terminal to ask on, so give both --yes and --allow-gaps.`);
  return confirmOrStop(question);
}

/** One that finds nothing to do has nothing to undo, unless an earlier run did its work. */
const undoAtOf = (report: Rewound): string | null =>
  countOf(report) > 0 || report.resumed ? report.undoAt : null;

export const rewind = command.run(async ([reference = '', ...words], flags) => {
  const client = signedInClient(flags);
  const folder = await findFolder(client, reference);
  assertOwner(folder);
  const at = await resolveTime(client, folder, words.join(' '), flags);
  const run = (options: RewindOptions): Promise<Rewound> =>
    withStatusLine((show) => {
      const activity = options.dryRun ? 'comparing' : 'rewinding';
      const onProgress = (soFar: Rewound): void => {
        options.onProgress?.(soFar);
        show(`${activity}: ${plural(soFar.changes.length, 'file')}`);
      };
      show(activity);
      return client.rewind(folder.id, at, { ...options, machine: machineName(), onProgress });
    });
  const commandFor = (time: string, exact = false): string =>
    `strata rewind ${shellWord(folder.name)} ${time}${exact ? ' --exact' : ''}`;
  const conclude = (report: Rewound, lines: string[], notes: string[]): number => {
    const undoAt = flags.dryRun ? null : undoAtOf(report);
    const success = report.complete;
    const failure = success ? {} : { error: lossesOf(report).join(' '), code: 'UNRECOVERABLE' };
    const about = { dryRun: flags.dryRun === true, folderId: folder.id, at, undoAt };
    output.result({ success, ...failure, ...report, ...about }, lines);
    output.note(...notes, ...(undoAt === null ? [] : [`To undo: ${commandFor(undoAt)}`]));
    return success ? EXIT.ok : EXIT.notFound;
  };

  const heading = [`${flags.dryRun ? 'Would rewind' : 'Rewinding'} ${folder.name} to ${describeInstant(at)}`];
  if (Date.parse(at) < Date.parse(folder.createdAt)) heading.push('That is before the folder was made.');
  heading.push(...sharedWarning(folder));
  // A question needs what it is about, even under --json.
  (flags.yes || flags.dryRun ? output.note : output.warn)(...heading);
  const preview = await run({ dryRun: true });
  output.warn(...lossesOf(preview));
  // A rewind that was cut short after its last change still has its snapshot to finish.
  const isNeedless = countOf(preview) === 0 && !preview.resumed && !flags.yes;
  if (flags.dryRun || isNeedless)
    return conclude(preview, previewLines(preview), [summaryOfPreview(preview)]);
  if (countOf(preview) > 0) await askToGoOn(preview, flags);

  let { undoAt } = preview;
  const onProgress = (soFar: Rewound): void => {
    ({ undoAt } = soFar);
  };
  const done = await interruptible('Interrupted.', (signal) => run({ signal, onProgress })).catch(
    (error: unknown) => {
      // Until the server has answered, the time is the preview's, which may lie within a push.
      output.warn(
        `It may be partly done. To finish: ${commandFor(at, flags.exact)}`,
        `To undo: ${commandFor(undoAt, true)}`,
      );
      throw error;
    },
  );
  const lines = done.changes.map(({ action, path }) =>
    changeLine(action === 'unrecoverable' ? 'lost' : action, path),
  );
  const figures = `${done.reverted} reverted, ${done.restored} restored, ${done.moved} moved, ${done.trashed} trashed.`;
  return conclude(done, lines, [figures, ...lossesOf(done)]);
});
