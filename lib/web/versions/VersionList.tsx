import type { VNode } from 'preact';
import type { FileInfo, Folder, Version } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { noteDownload } from '../common/downloaded.ts';
import { mayEdit } from '../common/roles.ts';
import { authorOf } from '../common/senders.ts';
import { PagedList, usePages } from '../lists/PagedList.tsx';
import { api } from '../state/api.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { Badge } from '../ui/Badge.tsx';
import { IconButton } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Name } from '../ui/FileName.tsx';
import { Age, Countdown } from '../ui/Time.tsx';
import { CompareDialog } from './CompareDialog.tsx';
import { isReadable } from './text.ts';
import { askForExpiry, askToDelete, askToRevert } from './versionDialogs.tsx';

interface VersionRowProps {
  file: FileInfo;
  folder?: Folder;
  version: Version;
  isLatest: boolean;
  isOnly: boolean;
}

function VersionRow({ file, folder, version, isLatest, isOnly }: VersionRowProps): VNode {
  const { versionId, versionNumber, filename, endsAt } = version;
  const fileId = file.id;
  const isOwner = file.role === 'OWNER';
  const name = `version ${versionNumber}`;

  return (
    <li class="row">
      <div class="row-text">
        <span class="row-title">
          Version {versionNumber}
          {isLatest && <Badge tone="accent">Latest</Badge>}
          {endsAt && <Countdown to="deletion" until={endsAt} />}
        </span>
        <small class="facts">
          <span>{formatSize(version.size)}</span>
          <span>{authorOf(version)}</span>
          <Age since={version.createdAt} />
        </small>
        {filename !== file.name && (
          <small>
            <Name>{filename}</Name>
          </small>
        )}
      </div>
      <div class="row-actions">
        {!isOnly && isReadable(version) && (
          <IconButton
            icon="diff"
            label={`Compare ${name}`}
            onClick={() => openDialog(<CompareDialog fileId={fileId} version={version} />)}
          >
            Compare
          </IconButton>
        )}
        {isOwner && (isLatest || version.expiresAt !== null) && (
          <IconButton
            icon="clock"
            label={`Set deletion of ${name}`}
            onClick={() => askForExpiry(fileId, version)}
          >
            Deletion
          </IconButton>
        )}
        {!isLatest && mayEdit(file) && (
          <IconButton
            icon="revert"
            label={`Revert to ${name}`}
            onClick={() => askToRevert(file, folder, version)}
          >
            Revert
          </IconButton>
        )}
        <DownloadButton
          target={{ fileId, versionId }}
          label={`Download ${name}`}
          onBegun={() => noteDownload(fileId, versionNumber)}
        />
        {isOwner && (
          <IconButton
            icon="trash"
            label={`Delete ${name}`}
            onClick={() => askToDelete(fileId, version, isOnly)}
          />
        )}
      </div>
    </li>
  );
}

export function VersionList({ file, folder }: { file: FileInfo; folder?: Folder }): VNode {
  const pages = usePages(['file', file.id, 'versions'], (page) =>
    api.listVersions(file.id, { ...page, order: 'desc' }),
  );
  const atTop = pages.value?.cursor === undefined;
  const isWhole = atTop && pages.value?.nextCursor === null;
  return (
    <Card title="Versions">
      <PagedList pages={pages} what="the versions" class="bands">
        {(version, index, shown) => (
          <VersionRow
            key={version.versionId}
            file={file}
            folder={folder}
            version={version}
            isLatest={atTop && index === 0}
            isOnly={isWhole && shown.length === 1}
          />
        )}
      </PagedList>
    </Card>
  );
}
