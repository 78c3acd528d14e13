import type { VNode } from 'preact';
import { visibleName } from '../../wording/figures.ts';

/** One line, cut short before the extension if it must be. */
export function FileName({ name }: { name: string }): VNode {
  const shown = visibleName(name);
  const extension = /(?<=.)(\.tar)?\.\w{1,8}$/.exec(shown)?.[0] ?? '';
  return (
    <span class="file-name" title={shown}>
      <bdi>{shown.slice(0, shown.length - extension.length)}</bdi>
      {extension}
    </span>
  );
}

/** A name inside a sentence. */
export function Named({ children }: { children: string }): VNode {
  return (
    <strong>
      <Name>{children}</Name>
    </strong>
  );
}

const SHOWN_NAMES = 5;

/** The items of a list that names only the first few. */
export function SomeNames({ of }: { of: readonly { name: string; reason?: string }[] }): VNode {
  return (
    <>
      {of.slice(0, SHOWN_NAMES).map(({ name, reason }) => (
        <li>
          <Named>{name}</Named> {reason && <small>{reason}</small>}
        </li>
      ))}
      {of.length > SHOWN_NAMES && <li>and {of.length - SHOWN_NAMES} more</li>}
    </>
  );
}

/** A name that keeps its own direction, and has none of the marks that could disguise it. */
export const Name = ({ children }: { children: string }): VNode => <bdi>{visibleName(children)}</bdi>;
