import type { VNode } from 'preact';
import type { Version } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { noteDownload } from '../common/browserStorage.ts';
import { authorOf, mayEdit } from '../common/people.ts';
import { PagedList } from '../lists/PagedList.tsx';
import type { OpenFile } from '../sharing/link.ts';
import { api } from '../state/api.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { IconButton } from '../ui/Button.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Age, Badge, Countdown, Name } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { FactLine, Row } from '../ui/Row.tsx';
import { isReadable } from './Diff.tsx';
import { askForExpiry, askToDelete, askToRevert, CompareDialog } from './versionDialogs.tsx';

interface VersionRowProps {
  file: OpenFile;
  version: Version;
  isLatest: boolean;
  isOnly: boolean;
}

function VersionRow({ file, version, isLatest, isOnly }: VersionRowProps): VNode {
  const { versionId, versionNumber, filename, endsAt } = version;
  const fileId = file.id;
  const isOwner = file.role === 'OWNER';
  const name = `version ${versionNumber}`;
  const compare = (): void => openDialog(<CompareDialog fileId={fileId} version={version} />);
  const setDeletion = (): void => askForExpiry(fileId, version);
  const onBegun = (): void => noteDownload(fileId, versionNumber);
  const remove = (): void => askToDelete(fileId, version, isOnly);

  const title = (
    <span class="row-title">
      Version {versionNumber}
      {isLatest && <Badge tone="accent">Latest</Badge>}
      {endsAt && <Countdown to="deletion" until={endsAt} />}
    </span>
  );
  const otherName = filename !== file.name && <FactLine of={[<Name>{filename}</Name>]} />;
  const facts = [formatSize(version.size), authorOf(version), <Age since={version.createdAt} />];
  return (
    <Row title={title} facts={facts} note={otherName}>
      {!isOnly && isReadable(version) && (
        <IconButton icon="diff" label={`Compare ${name}`} onClick={compare}>
          Compare
        </IconButton>
      )}
      {isOwner && (isLatest || version.expiresAt !== null) && (
        <IconButton icon="clock" label={`Set deletion of ${name}`} onClick={setDeletion}>
          Deletion
        </IconButton>
      )}
      {!isLatest && mayEdit(file) && (
        <IconButton icon="revert" label={`Revert to ${name}`} onClick={() => askToRevert(file, version)}>
          Revert
        </IconButton>
      )}
      <DownloadButton target={{ fileId, versionId }} label={`Download ${name}`} onBegun={onBegun} />
      {isOwner && <IconButton icon="trash" label={`Delete ${name}`} onClick={remove} />}
    </Row>
  );
}

export function VersionList({ file }: { file: OpenFile }): VNode {
  return (
    <Card title="Versions">
      <PagedList
        name={['file', file.id, 'versions']}
        load={(page) => api.listVersions(file.id, { ...page, order: 'desc' })}
        what="the versions"
        class="bands"
      >
        {(version, { isFirst, isOnly }) => (
          <VersionRow
            key={version.versionId}
            file={file}
            version={version}
            isLatest={isFirst}
            isOnly={isOnly}
          />
        )}
      </PagedList>
    </Card>
  );
}
