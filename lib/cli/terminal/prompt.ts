import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { badUsage, CommandError } from '../failure.ts';
import { printable } from './format.ts';

export const canPrompt = (): boolean => process.stdin.isTTY && process.stderr.isTTY;

export function ask(question: string, { secret = false } = {}): Promise<string> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const output = secret ? nowhere : process.stderr;
  const reader = createInterface({ input: process.stdin, output, terminal: true });
  const prompt = `${printable(question)} `;
  if (secret) process.stderr.write(prompt);
  return new Promise((resolve, reject) => {
    let answered = false;
    // Both Ctrl-C and Ctrl-D close the reader.
    reader.on('close', () => {
      if (secret || !answered) process.stderr.write('\n');
      reject(new CommandError('INTERRUPTED', 'Interrupted.'));
    });
    reader.question(prompt, (answer) => {
      answered = true;
      resolve(answer);
      reader.close();
    });
  });
}

/** Asks only where someone can answer: a script has already made up its mind. */
export async function confirm(question: string): Promise<boolean> {
  return !canPrompt() || /^y(es)?$/i.test((await ask(`${question} [y/N]`)).trim());
}

export async function confirmOrStop(question: string, ifRefused = 'Nothing was changed.'): Promise<void> {
  if (!(await confirm(question))) throw new CommandError('FAILED', ifRefused);
}

/** For a change to many files at once, which a script has to ask for in so many words. */
export async function requireConsent(question: string, { yes }: { readonly yes?: boolean }): Promise<void> {
  if (yes) return;
  if (!canPrompt()) throw badUsage(`${question} There is no terminal to ask on, so add --yes.`);
  await confirmOrStop(question);
}
