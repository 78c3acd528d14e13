import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Entry, Folder } from '../../../client/index.ts';
import { plural, visibleName } from '../../../wording/figures.ts';
import { formatInstant } from '../../format.ts';
import { countsOf } from '../../lists/counts.ts';
import { SortedList } from '../../lists/SortedList.tsx';
import { useQuery } from '../../state/queries.ts';
import { LINKS } from '../../state/route.ts';
import { Breadcrumbs } from '../../ui/Breadcrumbs.tsx';
import { Button } from '../../ui/Button.tsx';
import { Card } from '../../ui/Card.tsx';
import { openDialog } from '../../ui/Dialog.tsx';
import { Empty, Pending } from '../../ui/States.tsx';
import { crumbsWithin } from '../crumbs.ts';
import { DirectoryRow } from '../DirectoryRow.tsx';
import { allEntries } from '../listing.ts';
import { directoryName } from '../prefixes.ts';
import { compare, levelOf, type PastDirectory, type PastFile } from './past.ts';
import { PastRow } from './PastRow.tsx';
import { RewindDialog } from './RewindDialog.tsx';

interface ViewProps {
  folder: Folder;
  at: string;
  files: PastFile[];
}

function countFates(files: readonly PastFile[]): string {
  return (['changed', 'deleted', 'added', 'lost'] as const)
    .flatMap((wanted) => {
      const { length } = files.filter(({ fate }) => fate === wanted);
      return length > 0 ? `${length} ${wanted}` : [];
    })
    .join(', ');
}

const describeDirectory = ({ files }: PastDirectory): string =>
  [plural(files.length, 'file'), countFates(files)].filter(Boolean).join(' · ');

function Differences({ folder, at, files }: ViewProps): VNode {
  const differing = useMemo(() => files.filter(({ fate }) => fate !== 'same'), [files]);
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
      counts={countFates(differing)}
    >
      {(file) => <PastRow key={file.key} folderId={folder.id} at={at} file={file} />}
    </SortedList>
  );
}

function AsItWas({ folder, at, files, prefix }: ViewProps & { prefix: string }): VNode {
  const items = useMemo(() => levelOf(files, prefix), [files, prefix]);
  const linkTo = (directory: string): string => LINKS.history(folder.id, at, directory);
  return (
    <>
      {prefix && (
        <div class="past-place">
          <Breadcrumbs label="Directories" crumbs={crumbsWithin(folder, prefix, linkTo).slice(0, -1)} />
          <bdi>{visibleName(directoryName(prefix))}</bdi>
        </div>
      )}
      {items.length === 0 ? (
        <Empty icon="folder" title="Nothing was here then" />
      ) : (
        <SortedList
          name={`past ${folder.id} ${at} ${prefix}`}
          what="the files as they were"
          items={items}
          firstOrder="name"
          counts={countsOf(items)}
        >
          {(item) =>
            'files' in item ? (
              <DirectoryRow
                key={item.key}
                name={item.name}
                link={linkTo(item.prefix)}
                note={describeDirectory(item)}
              />
            ) : (
              <PastRow key={item.key} folderId={folder.id} at={at} file={item} />
            )
          }
        </SortedList>
      )}
    </>
  );
}

interface PastCardProps {
  folder: Folder;
  at: string;
  /** The directory to show as it was. Without one, the differences are shown. */
  prefix: string | undefined;
  present: readonly Entry[];
}

export function PastCard({ folder, at, prefix, present }: PastCardProps): VNode {
  const past = useQuery(['list', folder.id, at], (signal) => allEntries(folder.id, { at, signal }));
  const files = useMemo(() => past.value && compare(past.value, present), [past.value, present]);

  const action =
    folder.role === 'OWNER' ? (
      <Button
        icon="history"
        tone="primary"
        unavailable={!files?.some(({ fate }) => fate !== 'same' && fate !== 'lost')}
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
      {!files && <Pending from={past} what="the folder as it was" rows={3} />}
      {files && prefix === undefined && <Differences {...{ folder, at, files }} />}
      {files && prefix !== undefined && <AsItWas {...{ folder, at, files, prefix }} />}
    </Card>
  );
}
