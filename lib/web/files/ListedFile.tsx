import type { ComponentChildren, VNode } from 'preact';
import { formatSize } from '../../wording/figures.ts';
import { LINKS } from '../state/route.ts';
import { FileName } from '../ui/FileName.tsx';
import { DownloadButton } from './DownloadButton.tsx';
import { Endings, type Ends } from './Endings.tsx';
import { Thumbnail, type Pictured } from './Thumbnail.tsx';
import { noteDownload } from './versions/downloaded.ts';

interface ListedFileProps {
  fileId: string;
  name: string;
  content: Pictured & { readonly versionNumber: number };
  checkbox?: VNode;
  ends?: Ends;
  facts: ComponentChildren;
  remark?: ComponentChildren;
  badges?: ComponentChildren;
  actions?: ComponentChildren;
  lastAction?: VNode;
}

export function ListedFile(props: ListedFileProps): VNode {
  const { fileId, name, content, checkbox, ends, facts, remark, badges, actions, lastAction } = props;
  return (
    <li class="row">
      {checkbox}
      <Thumbnail {...content} />
      <div class="row-body">
        <div class="row-text">
          <a class="row-title row-link" href={LINKS.file(fileId)} aria-label={name}>
            <FileName name={name} />
          </a>
          <small class="facts">
            <span>{formatSize(content.size)}</span>
            {facts}
          </small>
          {remark}
        </div>
        <div class="cluster">
          {ends && <Endings {...ends} />}
          {badges}
        </div>
      </div>
      <div class="row-actions">
        {actions}
        <DownloadButton
          target={{ fileId }}
          label={`Download ${name}`}
          onBegun={() => noteDownload(fileId, content.versionNumber)}
        />
        {lastAction}
      </div>
    </li>
  );
}
