import type { VNode } from 'preact';
import type { FileInfo } from '../../client/index.ts';
import { Countdown } from '../ui/Time.tsx';

/** A link that ends with its file needs no badge of its own. */
export function Endings({ expiresAt, linkEndsAt }: Pick<FileInfo, 'expiresAt' | 'linkEndsAt'>): VNode {
  return (
    <>
      {linkEndsAt && linkEndsAt !== expiresAt && <Countdown to="link" until={linkEndsAt} />}
      {expiresAt && <Countdown to="deletion" until={expiresAt} />}
    </>
  );
}
