import type { VNode } from 'preact';
import { listAllFolders } from '../../client/folders.ts';
import type { Folder, Trashed } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { prefixOf } from '../common/prefixes.ts';
import { Breadcrumbs, crumbsTo } from '../lists/Breadcrumbs.tsx';
import { countsOf, type Sortable } from '../lists/order.ts';
import { SortedList } from '../lists/SortedList.tsx';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { useMe } from '../state/session.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Age, Countdown, Name } from '../ui/labels.tsx';
import { PageTitle } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { Empty, Loaded } from '../ui/States.tsx';
import { askToDeleteForGood, askToEmptyTrash, restore } from './actions.tsx';

type TrashItem = Trashed & Sortable & { readonly origin: string | undefined };

async function loadTrash(folder: Folder | undefined, signal: AbortSignal): Promise<TrashItem[]> {
  const [things, folders] = await Promise.all([
    listAll((cursor) => api.listTrash({ cursor, folderId: folder?.id, signal })),
    folder ? [folder] : listAllFolders(api, signal),
  ]);
  const names = new Map<string | null, string>(folders.map(({ id, name }) => [id, name]));
  return things.map((thing) => {
    const folderName = names.get(thing.folderId);
    const origin = folderName && `${folderName}/${prefixOf(thing.path ?? '')}`;
    return { ...thing, key: thing.id, date: thing.trashedAt, origin };
  });
}

function TrashRow(props: { item: TrashItem; checkbox?: VNode; mayDelete: boolean }): VNode {
  const { item, checkbox, mayDelete } = props;
  const { name, size, origin } = item;
  const picture = item.type === 'folder' ? 'folder' : 'other';
  const facts = [
    size === null ? 'Folder' : formatSize(size),
    <Age label="Trashed" since={item.trashedAt} />,
    origin && <Name>{origin}</Name>,
  ];
  const badges = <Countdown to="deletion" until={item.purgeAt} />;
  return (
    <Row class="trashed" title={name} picture={picture} {...{ checkbox, facts, badges }}>
      <IconButton once icon="revert" label={`Restore ${name}`} onClick={() => restore([item])}>
        <span>Restore</span>
      </IconButton>
      {mayDelete && (
        <IconButton
          icon="trash"
          label={`Delete ${name} for good`}
          onClick={() => askToDeleteForGood([item])}
        />
      )}
    </Row>
  );
}

/** Your own trash, or with `folder` what was deleted from that, which its editors may restore too. */
export function TrashPage({ folder }: { folder?: Folder }): VNode {
  const me = useMe();
  const loading = useQuery(['trash', folder?.id, folder?.name], (signal) => loadTrash(folder, signal));
  const shown = loading.value ?? [];
  const mayDelete = !folder || folder.role === 'OWNER';

  const empty = <Empty icon="trash" title="The trash is empty" />;
  const actions = (selected: TrashItem[]): VNode => (
    <>
      <Button label="Restore selected" onClick={() => restore(selected)}>
        Restore
      </Button>
      {mayDelete && (
        <Button label="Delete selected for good" onClick={() => askToDeleteForGood(selected)}>
          Delete
        </Button>
      )}
    </>
  );

  return (
    <>
      {folder && <Breadcrumbs crumbs={crumbsTo(folder, '')} />}
      <div class="page-head folder-head">
        <div>
          <PageTitle>Trash</PageTitle>
          <p class="muted">
            Kept for {plural(me.server.trashDays, 'day')} with every version, on{' '}
            {mayDelete ? 'your' : 'the owner’s'} quota.
          </p>
        </div>
        {!folder && (
          <Button icon="trash" unavailable={shown.length === 0} onClick={() => askToEmptyTrash(shown)}>
            Empty trash
          </Button>
        )}
      </div>
      <div class="card">
        <Loaded from={loading} what="the trash" rows={3} empty={empty}>
          {(items) => (
            <SortedList
              name={`trash ${folder?.id ?? ''}`}
              what="the trash"
              items={items}
              firstOrder="newest"
              counts={countsOf(items, 'folder')}
              actions={actions}
            >
              {(item, checkbox) => <TrashRow key={item.key} {...{ item, checkbox, mayDelete }} />}
            </SortedList>
          )}
        </Loaded>
      </div>
    </>
  );
}
