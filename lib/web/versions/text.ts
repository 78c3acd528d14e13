import type { DownloadTarget } from '../../client/index.ts';
import { MB } from '../../contract/limits.ts';
import { decodeText } from '../../rules/text/decodeText.ts';
import { kindOf } from '../common/kinds.ts';
import { api } from '../state/api.ts';

const MAX_TEXT_BYTES = MB;

export const isReadable = ({ mimeType, size }: { mimeType: string; size: number }): boolean =>
  kindOf(mimeType) === 'text' && size <= MAX_TEXT_BYTES;

/** Gives `null` where the encoding cannot be told. */
export async function fetchText(target: DownloadTarget): Promise<string | null> {
  return decodeText(new Uint8Array(await (await api.download(target)).arrayBuffer()))?.text ?? null;
}
