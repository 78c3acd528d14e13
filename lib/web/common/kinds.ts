type FileKind = 'image' | 'video' | 'audio' | 'pdf' | 'text' | 'archive' | 'other';

const KINDS: readonly [FileKind, RegExp][] = [
  // SVG can hold a script, so it is shown as its source.
  ['text', /^text\/|[/+](json|xml|yaml|toml|sql)$|\/(x-ndjson|json5|javascript|x-tex|x-subrip)$/],
  ['image', /^image\//],
  ['video', /^video\//],
  ['audio', /^audio\//],
  ['pdf', /^application\/pdf$/],
  ['archive', /^application\/(x-|vnd\.)?(zip|gzip|tar|7z|rar|bzip|xz|zstd)/],
];

export function kindOf(mimeType: string): FileKind {
  return KINDS.find(([, pattern]) => pattern.test(mimeType))?.[0] ?? 'other';
}
