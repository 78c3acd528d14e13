import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { listAllEntries } from '../../client/folders.ts';
import type { Folder } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { directoryName } from '../common/prefixes.ts';
import { Breadcrumbs, crumbsWithin } from '../lists/Breadcrumbs.tsx';
import { countsOf } from '../lists/order.ts';
import { SortedList } from '../lists/SortedList.tsx';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { Name } from '../ui/labels.tsx';
import { Row } from '../ui/Row.tsx';
import { Empty, Loaded, Notice } from '../ui/States.tsx';
import { ComparedRow } from './ComparedRow.tsx';
import { compare, type ComparedDirectory, type ComparedFile, levelOf } from './comparison.ts';
import { describeGaps } from './gaps.ts';

interface ViewProps {
  folder: Folder;
  at: string;
  files: ComparedFile[];
}

function countChanges(files: readonly ComparedFile[]): string {
  return (['changed', 'moved', 'removed', 'added', 'lost'] as const)
    .flatMap((wanted) => {
      const { length } = files.filter(({ fates }) => fates.includes(wanted));
      return length > 0 ? `${length} ${wanted}` : [];
    })
    .join(', ');
}

const describeDirectory = ({ files }: ComparedDirectory): string =>
  [plural(files.length, 'file'), countChanges(files)].filter(Boolean).join(' · ');

function Differences({ folder, at, files, complete }: ViewProps & { complete: boolean }): VNode {
  const differing = useMemo(() => files.filter(({ fates }) => fates.length > 0), [files]);
  if (differing.length === 0)
    return <Empty icon="check" title={complete ? 'Nothing differs' : 'Nothing else differs'} />;
  return (
    <SortedList
      name={`differences ${folder.id} ${at}`}
      what="the differences"
      items={differing}
      firstOrder="name"
      counts={countChanges(differing)}
    >
      {(file) => <ComparedRow key={file.key} folderId={folder.id} at={at} file={file} />}
    </SortedList>
  );
}

function AsItWas(props: ViewProps & { prefix: string; linkTo: (prefix: string) => string }): VNode {
  const { folder, at, files, prefix, linkTo } = props;
  const items = useMemo(() => levelOf(files, prefix), [files, prefix]);
  return (
    <>
      {prefix && (
        <div class="list-path">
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
              <ComparedRow key={item.key} folderId={folder.id} at={at} file={item} />
            )
          }
        </SortedList>
      )}
    </>
  );
}

interface ComparedFilesProps {
  folder: Folder;
  at: string;
  /** The directory to show as it was. Without one, the differences are shown. */
  prefix: string | undefined;
  linkTo: (prefix: string) => string;
}

export function ComparedFiles({ folder, at, prefix, linkTo }: ComparedFilesProps): VNode {
  const loading = useQuery(['list', folder.id, 'compared', at], async (signal) => {
    const [past, present] = await Promise.all([
      listAllEntries(api, folder.id, { at, signal }),
      listAllEntries(api, folder.id, { signal }),
    ]);
    return { ...past, items: compare(past, present), unrecoverable: past.unrecoverable.length };
  });
  return (
    <Loaded from={loading} what="the folder as it was" rows={3}>
      {({ items: files, ...gaps }) => (
        <>
          {!gaps.complete && <Notice>{describeGaps(gaps)}</Notice>}
          {prefix === undefined ? (
            <Differences {...{ folder, at, files }} complete={gaps.complete} />
          ) : (
            <AsItWas {...{ folder, at, files, prefix, linkTo }} />
          )}
        </>
      )}
    </Loaded>
  );
}
