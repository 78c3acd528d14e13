import { createClient } from '../../client/node.ts';
import { readRequestLink } from '../../client/shareLink.ts';
import { runBulk } from '../bulk/bulk.ts';
import { Command } from '../command/command.ts';
import { badUsage, EXIT } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { openJournal } from '../uploads/journal.ts';
import { withSource } from '../uploads/source.ts';

/** Their commits all write the request, so more would only collide. */
const JOBS = 3;

export const send = new Command('send')
  .summary("send files to an upload request's link, with no login")
  .description(
    "Send files to an upload request's link, with no login. After a failure, run it again within a day: nothing arrives twice.",
  )
  .argument('<link>')
  .argument('<paths...>')
  .flag('--from <name>', 'your name, for whoever asked')
  .examples('strata send https://files.example.com/r/TOKEN scan.pdf --from Sam')
  .run(async ([reference = '', ...paths], flags) => {
    const link = readRequestLink(reference);
    if (!link) throw badUsage("An upload request's link looks like https://HOST/r/TOKEN.");
    const client = createClient({ url: link.origin, token: link.token });
    output.note(`Sending to "${(await client.requestTerms()).title}".`);
    const { from } = flags;
    const journal = openJournal({ link, from });
    const exitCode = await runBulk({ actions: ['sent'], failedAs: 'not sent', jobs: JOBS }, (bulk) =>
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
  });
