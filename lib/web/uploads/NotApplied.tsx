import type { VNode } from 'preact';
import { formatList } from '../format.ts';
import { Notice } from '../ui/Notice.tsx';

/** Names the choices under New uploads that an upload will go without. */
export function NotApplied({ choices, where }: { choices: readonly string[]; where: string }): VNode | null {
  if (choices.length === 0) return null;
  return (
    <Notice>
      Not applied {where}: {formatList(choices)} from New uploads.
    </Notice>
  );
}
