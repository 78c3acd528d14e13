import anyAscii from 'any-ascii';

const SLUG_LENGTH = 80;

/**
 * A name in readable ASCII, for its link and for tools that save it under no other. API Gateway decodes paths
 * lossily, so it holds nothing that needs encoding.
 */
export function slugOf(name: string): string {
  const spelled = anyAscii(name.normalize('NFC')).replace(/[`']/g, '');
  // Spelling must not make an extension that the name never had, as `bat` from one with a Cyrillic letter.
  const dotted = /\.\w+$/.test(name) ? spelled : spelled.replaceAll('.', '-');
  const slug = dotted
    .replace(/[^\w.]+/g, '-')
    .replace(/-?\.[-.]*/g, '.')
    .slice(-SLUG_LENGTH)
    .replace(/^-|[-.]$/g, '');
  return slug === '' || slug.startsWith('.') ? `file${slug}` : slug;
}
