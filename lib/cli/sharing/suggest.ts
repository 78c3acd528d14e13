import type { SuggestOptions } from '../../client/node.ts';
import { expiryOf, parseCount, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { Command } from '../command/command.ts';
import { fileIdOf } from '../remote/files.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { output } from '../terminal/output.ts';
import { withProgressBar } from '../terminal/progressBar.ts';
import { openJournal } from '../uploads/journal.ts';
import { withSource } from '../uploads/source.ts';

export const suggest = new Command('suggest')
  .summary("propose a new version of someone's file")
  .description(
    'Propose a new version. The role suggester is enough; anyone else needs the owner to allow suggestions. A password comes from STRATA_PASSWORD.',
  )
  .argument('<file>', 'its id or share link')
  .argument('<path>', 'the new content; "-" reads standard input')
  .flag('-m, --message <text>', 'what you changed')
  .flag(
    '--made-on <version>',
    'the number of the version that you changed, as "strata info" showed it (default: the latest)',
    parseCount,
  )
  .flag('--expires <when>', `ask the owner to have this version deleted then: ${WHEN_HELP}`, parseWhen)
  .examples('strata suggest ID agenda.txt --made-on 3 -m "Lunch is at one"')
  .runSignedIn(async (client, [reference = '', path = ''], flags) => {
    const fileId = await fileIdOf(client, reference);
    const { message, expires, madeOn: madeOnVersion } = flags;
    const options: SuggestOptions = { message, madeOnVersion, password: process.env.STRATA_PASSWORD };
    const journal = openJournal({ url: client.url, suggestTo: fileId, message, expires, madeOnVersion });
    const once = journal.enter(path);
    const made = await interruptible('Interrupted.', (signal) =>
      withSource(path, signal, async ({ content, piped, warningFor }) => {
        const filename = piped ? (await client.getMetadata(fileId, options)).name : content.name;
        const described = { ...options, ...expiryOf(expires), ...piped, filename, signal };
        const sent = await withProgressBar(filename, (onProgress) =>
          once((idempotencyKey) =>
            client.suggest(fileId, content, { ...described, onProgress, idempotencyKey }),
          ),
        );
        const warning = warningFor?.(sent);
        if (warning) output.warn(`strata: ${path}: ${warning}`);
        return sent;
      }),
    );
    output.note(`Sent ${made.filename} to the owner for review.`);
    output.result(made, [made.id]);
    journal.clear();
  });
