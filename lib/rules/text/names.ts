import { ApiError } from '../../contract/errors.ts';
import { LIMITS } from '../../contract/limits.ts';

/** Keeps a name as it was typed, less any folders before it. */
export function readFilename(given: string, of: 'file' | 'folder' = 'file'): string {
  const invalid = (cause: string): ApiError => new ApiError('INVALID_FILENAME', `The ${of} name ${cause}.`);
  const name = given.slice(Math.max(given.lastIndexOf('/'), given.lastIndexOf('\\')) + 1);
  if (/^(\s*|\.\.?)$/.test(name)) throw invalid('is empty or names a folder. Give a name such as notes.txt');
  if (/\p{Cc}/u.test(name)) throw invalid('has a control character, such as a line break or tab. Remove it');
  if (/\p{Cs}/u.test(name)) throw invalid('has half of a surrogate pair, which is not text. Remove it');
  const { length } = Array.from(name);
  if (length > LIMITS.filenameLength) {
    throw invalid(`is too long: ${length} characters, and the limit is ${LIMITS.filenameLength}. Shorten it`);
  }
  return name;
}

/** The start of something that can only be a path: a drive, the root, a home or a dotted directory. */
const PATH_START = /^([a-z]:|~|\.{0,2})[/\\]/i;

/** For a name that someone has typed, whose slash is more likely part of it, as in a date, than a folder's. */
export function readTypedName(given: string): string {
  if (/[/\\]/.test(given) && !PATH_START.test(given)) {
    const message =
      'A file name cannot hold a slash, which would be read as a folder. Use a dash instead, or give a path to move a file within a folder.';
    throw new ApiError('INVALID_FILENAME', message);
  }
  return readFilename(given);
}

/** A slash would make `FOLDER/path` ambiguous. */
export function readFolderName(given: string): string {
  if (/[/\\]/.test(given) || /^(\s*|\.\.?)$/.test(given))
    throw new ApiError(
      'INVALID_FILENAME',
      "A folder's name cannot be empty or only dots, or hold a slash. Choose another.",
    );
  return readFilename(given, 'folder');
}

/** Windows drops trailing dots and spaces when it saves a file, so `run.bat.` is a `bat`. */
export function extensionOf(filename: string): string {
  const saved = filename.replace(/[.\s]+$/, '');
  return saved.includes('.') ? saved.slice(saved.lastIndexOf('.') + 1).toLowerCase() : '';
}

export function nameMatches(name: string, search: string): boolean {
  // A capital sigma lowers differently at the end of a word, and a search may end anywhere.
  const comparable = (text: string): string => text.toLowerCase().replaceAll('ς', 'σ').normalize('NFC');
  return comparable(name).includes(comparable(search.trim()));
}

/** `photo.jpg` becomes `photo (2).jpg`, cut short where that would be too long for a name or a path. */
export function numberedName(name: string, number: number): string {
  const extension = /(?<=.)(\.tar)?\.[^.\s]{1,16}$/.exec(name)?.[0] ?? '';
  const stem = Array.from(name.slice(0, name.length - extension.length));
  const ending = ` (${number})${extension}`;
  stem.splice(LIMITS.filenameLength - Array.from(ending).length);
  const bytes = (): number => new TextEncoder().encode((stem.join('') + ending).normalize('NFC')).length;
  while (bytes() > LIMITS.pathBytes) stem.pop();
  return stem.join('') + ending;
}
