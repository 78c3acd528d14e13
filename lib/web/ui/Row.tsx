import type { ComponentChildren, VNode } from 'preact';
import { FileName } from './FileName.tsx';
import { Icon, type IconName } from './Icon.tsx';

export function Tile({ icon, kind = icon }: { icon: IconName; kind?: string }): VNode {
  return (
    <span class="tile" data-kind={kind}>
      <Icon name={icon} />
    </span>
  );
}

interface RowTextProps {
  name: string;
  /** Makes the whole row lead there. */
  link?: string;
  /** They stand beside the text, and below it on a phone. */
  badges?: ComponentChildren;
  children?: ComponentChildren;
}

/** A file's name, over what there is to say of it. */
export function RowText({ name, link, badges, children }: RowTextProps): VNode {
  return (
    <div class="row-body">
      <div class="row-text">
        <a class={link ? 'row-title row-link' : 'row-title'} href={link} aria-label={link && name}>
          <FileName name={name} />
        </a>
        {children}
      </div>
      <div class="cluster">{badges}</div>
    </div>
  );
}

export function Avatar({ username }: { username: string }): VNode {
  return (
    <span class="avatar" aria-hidden="true">
      {username.charAt(0)}
    </span>
  );
}
