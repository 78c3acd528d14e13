import type { Command } from 'commander';
import { createClient } from '../../client/node.ts';
import { readRequestLink } from '../../client/shareLink.ts';
import { runBulk } from '../bulk/bulk.ts';
import { type Action, define } from '../command.ts';
import { CommandError, EXIT } from '../failure.ts';
import { openJournal } from '../uploads/journal.ts';
import { withSource } from '../uploads/source.ts';

/** Their commits all write the request, so more would only collide. */
const JOBS = 3;

const send: Action<{ from?: string }> = async ({ args: [reference = '', ...paths], flags, output }) => {
  const link = readRequestLink(reference);
  if (!link) throw new CommandError('USAGE', "An upload request's link looks like https://HOST/r/TOKEN.");
  const client = createClient({ url: link.origin, token: link.token });
  output.note(`Sending to "${(await client.requestTerms()).title}".`);
  const { from } = flags;
  const journal = openJournal({ link, from });
  const exitCode = await runBulk(output, { actions: ['sent'], failedAs: 'not sent', jobs: JOBS }, (bulk) =>
    bulk.each(
      'sending',
      paths.map((path) => ({ path, once: journal.enter(path) })),
      ({ path, once }, transferring) =>
        withSource(path, transferring.signal, async ({ content, piped, warningFor }) => {
          const sent = await once((idempotencyKey) =>
            client.upload(content, { ...piped, ...transferring, from, idempotencyKey }),
          );
          return { action: 'sent', warning: warningFor?.(sent) };
        }),
    ),
  );
  if (exitCode === EXIT.ok) journal.clear();
  return exitCode;
};

export function addSend(program: Command): void {
  const command = program
    .command('send')
    .summary("send files to an upload request's link, with no login")
    .description(
      "Send files to an upload request's link, with no login. After a failure, run it again within a day: nothing arrives twice.",
    )
    .argument('<link>')
    .argument('<paths...>')
    .option('--from <name>', 'your name, for whoever asked');
  define(command, ['strata send https://files.example.com/r/TOKEN scan.pdf --from Sam'], send);
}
