import { open, rename, stat } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Download, TransferOptions } from '../../client/node.ts';
import { CommandError } from '../failure.ts';
import { UNPRINTABLE } from '../terminal/format.ts';
import { fillPartial, moveWithoutReplacing, partialPath, unlessMissing, whatIsAt } from './partialFile.ts';

const NAME_BYTES = 255;

export const fitForWindows = (name: string): string =>
  name
    .replace(/[<>:"|?*]|[. ]$/g, '_')
    .replace(/^(?=(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$))/i, '_');

/** Makes a name that a server chose into one plain entry of a folder. */
export function safeFilename(untrusted: string): string {
  let name = (untrusted.split(/[/\\]/).pop() ?? '').replace(UNPRINTABLE, '_');
  if (process.platform === 'win32') name = fitForWindows(name);
  if (/^\.{0,2}$/.test(name)) return 'download';
  if (Buffer.byteLength(name) <= NAME_BYTES) return name;
  // The server counts characters, and file systems count bytes.
  const extension = extname(name).length <= 16 ? extname(name) : '';
  const room = new Uint8Array(NAME_BYTES - Buffer.byteLength(extension));
  return name.slice(0, new TextEncoder().encodeInto(name, room).read) + extension;
}

const exists = (path: string): CommandError =>
  new CommandError(
    'FILE_EXISTS',
    `${path} already exists. Use --force to replace it, or -o for another name.`,
  );

/** Saves under `output`, a file or a folder, and returns the path. The file appears only once verified. */
export async function saveDownload(
  download: Download,
  { output = '.', force = false }: { output?: string; force?: boolean },
  options: TransferOptions,
): Promise<string> {
  const named = await unlessMissing(stat(output));
  if (named && !named.isFile() && !named.isDirectory()) {
    // A device or a pipe, such as /dev/null, is written to and never replaced.
    await pipeline(download.read(options), (await open(output, 'w')).createWriteStream());
    return output;
  }
  const intoFolder = named?.isDirectory() === true || /[/\\]$/.test(output);
  const path = intoFolder ? join(output, safeFilename(download.filename)) : output;
  if (!(await unlessMissing(stat(dirname(path))))) {
    throw new CommandError('FAILED', `The folder ${dirname(path)} does not exist.`);
  }
  const taken = whatIsAt(path);
  if (taken?.isDirectory())
    throw new CommandError('FILE_EXISTS', `${path} is a folder. Use -o for another name.`);
  if (taken && !force) throw exists(path);

  const partial = partialPath(path, download.sha256);
  await fillPartial(download, partial, options);
  if (force) await rename(partial, path);
  else if (!moveWithoutReplacing(partial, path)) throw exists(path);
  return path;
}
