import { analyse } from 'chardet';
import { KB } from '../../contract/limits.ts';

export interface DecodedText {
  readonly text: string;
  /** As a `charset` parameter names it. */
  readonly encoding: string;
}

const SAMPLE_BYTES = 64 * KB;

/** Of chardet's 100. Below it, a guess at another script is too often wrong. */
const CONFIDENT = 50;

const LATIN = /^(ISO-8859-[129]|windows-125[02478])$/;

/** Gives nothing for bytes that are not in this encoding, or for an encoding that the platform lacks. */
function decodeAs(encoding: string, bytes: Uint8Array, isCut: boolean): DecodedText | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1, and lose the euro sign.
    const text = decoder.decode(bytes, { stream: true }) + (isCut ? '' : decoder.decode());
    return { text, encoding: decoder.encoding };
  } catch {
    return undefined;
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero half of each space, digit and Latin letter. */
function utf16Of(sample: Uint8Array): string | undefined {
  const marked = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[sample.subarray(0, 2).join()];
  const zeroAt = sample.indexOf(0);
  return marked ?? (zeroAt < 0 ? undefined : zeroAt % 2 === 0 ? 'utf-16be' : 'utf-16le');
}

/** Accented letters mostly stand alone among ASCII ones, where other scripts fill whole words. */
function looksLatin(sample: Uint8Array): boolean {
  const high = sample.filter((byte) => byte > 0x7f).length;
  const runs = sample.filter((byte, at) => byte > 0x7f && (sample[at - 1] ?? 0) <= 0x7f).length;
  return high <= 1.5 * runs;
}

/** chardet alone takes a line of Japanese for Windows-1252, and has no guess at all for `café`. */
function legacyEncodingOf(sample: Uint8Array): string | undefined {
  if (/[ぁ-ヶ]{2}/.test(decodeAs('shift_jis', sample, true)?.text ?? '')) return 'shift_jis';
  const guesses = analyse(sample);
  if (looksLatin(sample)) return guesses.find(({ name }) => LATIN.test(name))?.name ?? 'windows-1252';
  return guesses.find(({ name, confidence }) => confidence >= CONFIDENT && !LATIN.test(name))?.name;
}

/**
 * Reads text in whatever encoding it was saved, or gives nothing where that cannot be told.
 * `isCut` says that these are only a file's first bytes, which may end inside a character.
 */
export function decodeText(bytes: Uint8Array, isCut = false): DecodedText | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const unicode = decodeAs(utf16Of(sample) ?? 'utf-8', bytes, isCut);
  if (unicode || sample.includes(0)) return unicode;
  const legacy = legacyEncodingOf(sample);
  return legacy === undefined ? undefined : decodeAs(legacy, bytes, isCut);
}
