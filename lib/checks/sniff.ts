import { fileTypeFromBuffer } from 'file-type';
import { KB } from '../contract/limits.ts';
import type { Findings } from '../model/content.ts';
import type { ReadRange } from './executable.ts';

/** Formats that may be all printable, and whose signatures are too long to start a text by chance. */
const PRINTABLE_FORMATS = ['application/pdf', 'application/rtf'];

/** Tab, line breaks, form feed, the DOS end-of-file mark and escape. */
const CONTROLS_IN_TEXT = new Set([0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x1a, 0x1b]);

function looksLikeText(head: Buffer): boolean {
  if (['fffe', 'feff'].includes(head.toString('hex', 0, 2))) return true;
  return head.every((byte) => byte >= 0x20 || CONTROLS_IN_TEXT.has(byte));
}

const ID3_HEADER_BYTES = 10;
const ID3_HAS_FOOTER = 0x10;
const MAX_ID3_TAGS = 4;
/** Room for padding that a tag does not count, and for a signature. */
const BEHIND_TAG_BYTES = 8 * KB;

/** With its header and footer; 0 where there is none. Its length is written in four bytes of seven bits. */
function id3TagLength(bytes: Buffer): number {
  if (bytes.length < ID3_HEADER_BYTES || bytes.toString('latin1', 0, 3) !== 'ID3') return 0;
  const length = bytes.subarray(6, ID3_HEADER_BYTES).reduce((sum, byte) => sum * 128 + (byte & 0x7f), 0);
  return length + ID3_HEADER_BYTES * (bytes.readUInt8(5) & ID3_HAS_FOOTER ? 2 : 1);
}

// The bytes may end in the middle of a structure that file-type follows.
const typeOf = async (bytes: Buffer): Promise<string | null> =>
  (await fileTypeFromBuffer(bytes).catch(() => undefined))?.mime ?? null;

/** FLAC and AAC files carry MP3's tag too, and one with a cover picture is longer than the head. */
async function typeBehindTags(head: Buffer, size: number, read: ReadRange): Promise<string> {
  let bytes = head;
  let offset = 0;
  for (let tags = 0; tags < MAX_ID3_TAGS && id3TagLength(bytes) > 0; tags++) {
    offset += id3TagLength(bytes);
    const behind =
      offset < size ? await read(offset, Math.min(size, offset + BEHIND_TAG_BYTES)) : Buffer.alloc(0);
    const padding = Math.max(
      0,
      behind.findIndex((byte) => byte !== 0),
    );
    [bytes, offset] = [behind.subarray(padding), offset + padding];
  }
  const found = await typeOf(bytes);
  return found?.startsWith('audio/') ? found : 'audio/mpeg';
}

/** Many signatures are two bytes, such as `BM` for a bitmap, so they count for nothing in a text. */
export async function sniff(
  head: Buffer,
  size: number,
  read: ReadRange,
): Promise<Pick<Findings, 'detectedType' | 'isText'>> {
  const found = await (id3TagLength(head) > 0 ? typeBehindTags(head, size, read) : typeOf(head));
  const isText = looksLikeText(head) && !PRINTABLE_FORMATS.includes(found ?? '');
  // Real programs never get this far, so here the type stands only for a leading `MZ`.
  const provesNothing = isText || found === 'application/x-msdownload';
  return { detectedType: provesNothing ? null : found, isText };
}
