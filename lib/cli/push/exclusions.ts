import ignore from 'ignore';
import { CommandError } from '../failure.ts';

export const IGNORE_FILE = '.strataignore';

export interface Exclusions {
  /** Takes the text of a directory's ignore file. Those of the directories above it must come first. */
  add(directory: string, text: string): void;
  /** A directory's path ends in a slash. All that lies below an excluded directory is excluded too. */
  covers(path: string): boolean;
}

/** Windows PowerShell writes UTF-16. Rules that were misread would match nothing, and let a secret through. */
export function decodeRules(bytes: Buffer, location: string): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const text = new TextDecoder(marked ?? 'utf-8').decode(bytes);
  if (/[\0\ufffd]/.test(text)) throw new CommandError('FAILED', `${location} is not UTF-8. Save it as that.`);
  return text;
}

/** Makes a line of a directory's own file mean the same from the top of the tree. */
function fromTop(directory: string, line: string): string {
  if (directory === '' || /^(#|!?\/?\s*$)/.test(line)) return line;
  const negation = line.startsWith('!') ? '!' : '';
  const pattern = line.slice(negation.length);
  const isAnchored = pattern.trimEnd().slice(0, -1).includes('/');
  const literal = directory.replace(/[*?[\]]/g, '\\$&');
  return `${negation}/${literal}/${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
}

/** Both follow gitignore's rules. No ignore file takes back what the command line excludes. */
export function createExclusions(patterns: readonly string[]): Exclusions {
  const options = { ignorecase: false, allowRelativePaths: true };
  const ofFlags = ignore(options).add(patterns.map((pattern) => pattern.normalize()));
  const ofFiles = ignore(options);
  return {
    add(directory, text) {
      const lines = text.split(/\r\n?|\n/);
      ofFiles.add(lines.map((line) => fromTop(directory, line).normalize()));
    },
    covers: (path) => [ofFlags, ofFiles].some((rules) => rules.ignores(path.normalize())),
  };
}
