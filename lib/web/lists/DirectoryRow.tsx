import type { ComponentChildren, VNode } from 'preact';
import { RowText, Tile } from '../ui/Row.tsx';

interface DirectoryRowProps {
  name: string;
  link: string;
  checkbox?: VNode;
  note?: string;
  badges?: ComponentChildren;
  action?: ComponentChildren;
}

export function DirectoryRow({ name, link, checkbox, note, badges, action }: DirectoryRowProps): VNode {
  return (
    <li class="row">
      {checkbox}
      <Tile icon="folder" />
      <RowText name={name} link={link}>
        {note && <small>{note}</small>}
        {badges}
      </RowText>
      <div class="row-actions">{action}</div>
    </li>
  );
}
