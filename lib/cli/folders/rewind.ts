import type { RewindOptions, Rewound } from '../../client/node.ts';
import { plural } from '../../wording/figures.ts';
import { describeInstant, parsePastTime, PAST_TIME_HELP } from '../arguments/pastTime.ts';
import { changeLine } from '../bulk/bulk.ts';
import { Command, DRY_RUN, signedInClient } from '../command/command.ts';
import { EXIT } from '../failure.ts';
import { assertOwner, findFolder } from '../remote/paths.ts';
import { sharedWarning } from '../reports/folders.ts';
import { shellWord } from '../terminal/format.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { output } from '../terminal/output.ts';
import { withStatusLine } from '../terminal/progressBar.ts';
import { requireConsent } from '../terminal/prompt.ts';

const command = new Command('rewind')
  .summary('make a folder as it was at an earlier time')
  .description(
    'Make a folder on the server as it was at a time: changed files are reverted, trashed ones restored, and ' +
      'newer ones moved to the trash. Nothing is destroyed, so a rewind can be rewound. It shows what it will do, and asks.',
  )
  .argument('<folder>')
  .argument('<time...>', PAST_TIME_HELP)
  .flag('-y, --yes', 'do not ask')
  .flag(...DRY_RUN)
  .examples(
    'strata rewind thesis 14:00',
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

const countOf = ({ reverted, restored, trashed }: Rewound): number => reverted + restored + trashed;

const previewLines = ({ changes }: Rewound): string[] =>
  changes.map(({ action, path }) => changeLine(VERBS[action], path));

function lossesOf({ unrecoverable }: Rewound): string[] {
  if (unrecoverable === 0) return [];
  return [
    `${plural(unrecoverable, 'file')} cannot be brought back: the version from then is gone, or its path is taken.`,
  ];
}

function summaryOfPreview(preview: Rewound): string[] {
  const { reverted, restored, trashed, changes } = preview;
  const figures = `${reverted} to revert, ${restored} to restore, ${trashed} to move to the trash.`;
  return [changes.length === 0 ? 'The folder is already as it was then.' : figures, ...lossesOf(preview)];
}

function shortPreviewOf(preview: Rewound): string[] {
  const rest = preview.changes.length - PREVIEW_LINES;
  const more = rest > 0 ? [`… and ${rest} more, which --dry-run lists.`] : [];
  return [...previewLines(preview).slice(0, PREVIEW_LINES), ...more, ...summaryOfPreview(preview)];
}

/** One that finds nothing to do has nothing to undo, unless an earlier run did its work. */
const undoAtOf = (report: Rewound): string | null =>
  countOf(report) > 0 || report.resumed ? report.undoAt : null;

export const rewind = command.run(async ([reference = '', ...words], flags) => {
  const at = parsePastTime(words.join(' '));
  const client = signedInClient(flags);
  const folder = await findFolder(client, reference);
  assertOwner(folder);
  const run = (options: RewindOptions): Promise<Rewound> =>
    withStatusLine((show) => {
      const activity = options.dryRun ? 'comparing' : 'rewinding';
      const onProgress = ({ changes }: Rewound): void =>
        show(`${activity}: ${plural(changes.length, 'file')}`);
      show(activity);
      return client.rewind(folder.id, at, { ...options, onProgress });
    });
  const commandFor = (time: string): string => `strata rewind ${shellWord(folder.name)} ${time}`;
  const undoLines = (undoAt: string | null): string[] =>
    undoAt === null ? [] : [`To undo: ${commandFor(undoAt)}`];
  const conclude = (report: Rewound, lines: string[], notes: string[]): number => {
    const undoAt = flags.dryRun ? null : undoAtOf(report);
    const success = report.unrecoverable === 0;
    const failure = success ? {} : { error: lossesOf(report).join(), code: 'UNRECOVERABLE' };
    const about = { dryRun: flags.dryRun === true, folderId: folder.id, at, undoAt };
    output.result({ success, ...failure, ...report, ...about }, lines);
    output.note(...notes, ...undoLines(undoAt));
    return success ? EXIT.ok : EXIT.notFound;
  };

  const heading = [`${flags.dryRun ? 'Would rewind' : 'Rewinding'} ${folder.name} to ${describeInstant(at)}`];
  if (Date.parse(at) < Date.parse(folder.createdAt)) heading.push('That is before the folder was made.');
  heading.push(...sharedWarning(folder));
  const asks = !flags.yes && !flags.dryRun;
  // A question needs what it is about, even under --json.
  if (asks) output.warn(...heading);
  else output.note(...heading);
  if (asks || flags.dryRun) {
    const preview = await run({ dryRun: true });
    if (!asks || countOf(preview) === 0)
      return conclude(preview, previewLines(preview), summaryOfPreview(preview));
    output.warn(...shortPreviewOf(preview));
    await requireConsent(`Change ${plural(countOf(preview), 'file')}?`, flags);
  }

  let ifCutShort: string[] = [];
  const onStart = (undoAt: string): void => {
    ifCutShort = [`It may be partly done. To finish: ${commandFor(at)}`, ...undoLines(undoAt)];
  };
  const done = await interruptible('Interrupted.', (signal) => run({ signal, onStart })).catch(
    (error: unknown) => {
      output.warn(...ifCutShort);
      throw error;
    },
  );
  const lines = done.changes.map(({ action, path }) =>
    changeLine(action === 'unrecoverable' ? 'lost' : action, path),
  );
  const figures = `${done.reverted} reverted, ${done.restored} restored, ${done.trashed} trashed.`;
  return conclude(done, lines, [figures, ...lossesOf(done)]);
});
