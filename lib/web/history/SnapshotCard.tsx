import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { listAllEntries } from '../../client/folders.ts';
import type { Entry, Folder } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { directoryName } from '../common/prefixes.ts';
import { formatInstant } from '../common/times.ts';
import { Breadcrumbs, crumbsWithin } from '../lists/Breadcrumbs.tsx';
import { countsOf } from '../lists/order.ts';
import { SortedList } from '../lists/SortedList.tsx';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Name } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { Empty, Pending } from '../ui/States.tsx';
import { RewindDialog } from './RewindDialog.tsx';
import { compare, levelOf, mayBeRewound, type SnapshotDirectory, type SnapshotFile } from './snapshot.ts';
import { SnapshotRow } from './SnapshotRow.tsx';

interface ViewProps {
  folder: Folder;
  at: string;
  files: SnapshotFile[];
}

function countChanges(files: readonly SnapshotFile[]): string {
  return (['changed', 'deleted', 'added', 'lost'] as const)
    .flatMap((wanted) => {
      const { length } = files.filter(({ change }) => change === wanted);
      return length > 0 ? `${length} ${wanted}` : [];
    })
    .join(', ');
}

const describeDirectory = ({ files }: SnapshotDirectory): string =>
  [plural(files.length, 'file'), countChanges(files)].filter(Boolean).join(' · ');

function Differences({ folder, at, files }: ViewProps): VNode {
  const differing = useMemo(() => files.filter(({ change }) => change !== 'same'), [files]);
  if (differing.length === 0) {
    return (
      <Empty icon="check" title="Nothing differs">
        <p>The folder is as it was then, but for any files that were moved or deleted for good.</p>
      </Empty>
    );
  }
  return (
    <SortedList
      name={`differences ${folder.id} ${at}`}
      what="the differences"
      items={differing}
      firstOrder="name"
      counts={countChanges(differing)}
    >
      {(file) => <SnapshotRow key={file.key} folderId={folder.id} at={at} file={file} />}
    </SortedList>
  );
}

function AsItWas({ folder, at, files, prefix }: ViewProps & { prefix: string }): VNode {
  const items = useMemo(() => levelOf(files, prefix), [files, prefix]);
  const linkTo = (directory: string): string => LINKS.history(folder.id, at, directory);
  return (
    <>
      {prefix && (
        <div class="snapshot-path">
          <Breadcrumbs label="Directories" crumbs={crumbsWithin(folder, prefix, linkTo).slice(0, -1)} />
          <Name>{directoryName(prefix)}</Name>
        </div>
      )}
      {items.length === 0 ? (
        <Empty icon="folder" title="Nothing was here then" />
      ) : (
        <SortedList
          name={`snapshot ${folder.id} ${at} ${prefix}`}
          what="the files as they were"
          items={items}
          firstOrder="name"
          counts={countsOf(items)}
        >
          {(item) =>
            'files' in item ? (
              <Row
                key={item.key}
                picture="folder"
                title={item.name}
                link={linkTo(item.prefix)}
                facts={[describeDirectory(item)]}
              />
            ) : (
              <SnapshotRow key={item.key} folderId={folder.id} at={at} file={item} />
            )
          }
        </SortedList>
      )}
    </>
  );
}

interface SnapshotCardProps {
  folder: Folder;
  at: string;
  /** The directory to show as it was. Without one, the differences are shown. */
  prefix: string | undefined;
  present: readonly Entry[];
}

export function SnapshotCard({ folder, at, prefix, present }: SnapshotCardProps): VNode {
  const snapshot = useQuery(['list', folder.id, at], (signal) =>
    listAllEntries(api, folder.id, { at, signal }),
  );
  const files = useMemo(() => snapshot.value && compare(snapshot.value, present), [snapshot.value, present]);

  const action =
    folder.role === 'OWNER' ? (
      <Button
        icon="history"
        tone="primary"
        unavailable={!files?.some(mayBeRewound)}
        onClick={() => openDialog(<RewindDialog folder={folder} at={at} />)}
      >
        Rewind to this time
      </Button>
    ) : (
      <small>Only the owner can rewind.</small>
    );

  return (
    <Card title={formatInstant(at, 'medium')} action={action}>
      <nav class="views" aria-label="Views">
        <a href={LINKS.history(folder.id, at)} aria-current={prefix === undefined || undefined}>
          What differs now
        </a>
        <a href={LINKS.history(folder.id, at, '')} aria-current={prefix !== undefined || undefined}>
          As it was
        </a>
      </nav>
      {!files && <Pending from={snapshot} what="the folder as it was" rows={3} />}
      {files && prefix === undefined && <Differences {...{ folder, at, files }} />}
      {files && prefix !== undefined && <AsItWas {...{ folder, at, files, prefix }} />}
    </Card>
  );
}
