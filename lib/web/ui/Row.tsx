import type { ComponentChildren, VNode } from 'preact';
import { Icon, type IconName } from './Icon.tsx';
import { FileName } from './labels.tsx';

export function Tile({ icon, kind = icon }: { icon: IconName; kind?: string }): VNode {
  return (
    <span class="tile" data-kind={kind}>
      <Icon name={icon} />
    </span>
  );
}

export function Avatar({ username }: { username: string }): VNode {
  return (
    <span class="avatar" aria-hidden="true">
      {username.charAt(0)}
    </span>
  );
}

/** A line of short facts with dots between them. One that is `false` or empty is left out. */
export function FactLine({ of }: { of: readonly ComponentChildren[] }): VNode {
  return <small class="facts">{of.map((fact) => fact && <span>{fact}</span>)}</small>;
}

/** A warning in a row. */
export function Remark({ icon, children }: { icon: IconName; children: ComponentChildren }): VNode {
  return (
    <small class="remark">
      <Icon name={icon} />
      {children}
    </small>
  );
}

export interface RowProps {
  class?: string;
  checkbox?: VNode;
  picture?: IconName | VNode;
  /** A string is a file's name. */
  title: string | VNode;
  /** Makes the whole row of a file lead there. */
  link?: string;
  facts?: readonly ComponentChildren[];
  /** Stands below the title and the facts. */
  note?: ComponentChildren;
  /** They stand beside the text, and below it on a phone. */
  badges?: ComponentChildren;
  /** The buttons. */
  children?: ComponentChildren;
}

export function Row(props: RowProps): VNode {
  const { picture, title, link, facts } = props;
  return (
    <li class={`row ${props.class ?? ''}`}>
      {props.checkbox}
      {typeof picture === 'string' ? <Tile icon={picture} /> : picture}
      <div class="row-body">
        <div class="row-text">
          {typeof title === 'string' ? (
            <a class={link ? 'row-title row-link' : 'row-title'} href={link} aria-label={link && title}>
              <FileName name={title} />
            </a>
          ) : (
            title
          )}
          {facts && <FactLine of={facts} />}
          {props.note}
        </div>
        <div class="cluster">{props.badges}</div>
      </div>
      <div class="row-actions">{props.children}</div>
    </li>
  );
}
