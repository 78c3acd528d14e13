import { notFound } from '../../contract/errors.ts';
import { KB } from '../../contract/limits.ts';
import type { NamedBytes } from '../../model/content.ts';
import { type DecodedText, decodeText } from '../../rules/text/decodeText.ts';
import { readObject } from '../../store/objects.ts';

const EXCERPT_BYTES = 64 * KB;

/** The start of a file that is not empty, as text. Gives nothing where its encoding cannot be told. */
export async function readExcerpt({
  objectKey,
  size,
}: NamedBytes): Promise<(DecodedText & { readonly isCut: boolean }) | undefined> {
  const bytes = await readObject(objectKey, { start: 0, end: Math.min(size, EXCERPT_BYTES) });
  if (!bytes) throw notFound('file');
  const isCut = size > EXCERPT_BYTES;
  const decoded = decodeText(bytes, isCut);
  return decoded && { ...decoded, isCut };
}
