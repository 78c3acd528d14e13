import type { ComponentChildren, VNode } from 'preact';
import { formatSize } from '../../wording/figures.ts';
import { noteDownload } from '../common/downloaded.ts';
import { LINKS } from '../state/route.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { RowText } from '../ui/Row.tsx';
import { type Pictured, Thumbnail } from './Thumbnail.tsx';

interface ListedFileProps {
  fileId: string;
  name: string;
  version: Pictured & { readonly versionNumber: number };
  checkbox?: VNode;

  facts: ComponentChildren;
  remark?: ComponentChildren;
  badges?: ComponentChildren;
  actions?: ComponentChildren;
  lastAction?: VNode;
}

export function ListedFile(props: ListedFileProps): VNode {
  const { fileId, name, version, checkbox, facts, remark, badges, actions, lastAction } = props;
  return (
    <li class="row">
      {checkbox}
      <Thumbnail {...version} />
      <RowText name={name} link={LINKS.file(fileId)} badges={badges}>
        <small class="facts">
          <span>{formatSize(version.size)}</span>
          {facts}
        </small>
        {remark}
      </RowText>
      <div class="row-actions">
        {actions}
        <DownloadButton
          target={{ fileId }}
          label={`Download ${name}`}
          onBegun={() => noteDownload(fileId, version.versionNumber)}
        />
        {lastAction}
      </div>
    </li>
  );
}
