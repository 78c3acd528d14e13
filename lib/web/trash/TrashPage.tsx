import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { listAllFolders } from '../../client/folders.ts';
import type { Folder, Trashed } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { isHeldByName } from '../../wording/keep.ts';
import { isOwn } from '../common/people.ts';
import { prefixAbove, prefixOf } from '../common/prefixes.ts';
import { Breadcrumbs, crumbsTo } from '../lists/Breadcrumbs.tsx';
import { SortedList } from '../lists/SortedList.tsx';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { useMe } from '../state/session.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Age, Badge, Countdown, FileName, Name, Named } from '../ui/labels.tsx';
import { PageTitle } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { Empty, Loaded } from '../ui/States.tsx';
import { askToDeleteForGood, askToEmptyTrash, nounFor, restore } from './actions.tsx';
import { bytesIn, type TrashItem, trashItems } from './trashItems.ts';

function describeContents({ things, prefix }: TrashItem): string {
  const [{ type, size }] = things;
  const bytes = bytesIn(things);
  const isCounted = things.every(({ totalBytes }) => totalBytes !== null);
  const total = isCounted ? formatSize(bytes) : `at least ${formatSize(bytes)}`;
  if (prefix !== undefined) return `${plural(things.length, 'file')}, ${total}`;
  if (type === 'folder') return isCounted ? `Folder, ${total}` : 'Folder';
  return isCounted && bytes === size ? total : `${total} with older versions`;
}

interface TrashRowProps {
  item: TrashItem;
  folders: readonly Folder[];
  checkbox?: VNode;
  mayDelete: boolean;
  onOpen: () => void;
}

function TrashRow({ item, folders, checkbox, mayDelete, onOpen }: TrashRowProps): VNode {
  const { name, things, prefix } = item;
  const [{ type, folderId, path, trashedAt, trashedBy }] = things;
  const folderName = folders.find(({ id }) => id === folderId)?.name;
  const above = prefix === undefined ? prefixOf(path ?? '') : prefixAbove(prefix);
  const picture = type === 'folder' || prefix !== undefined ? 'folder' : 'other';
  const facts = [
    describeContents(item),
    <Age label={trashedBy === null ? 'Trashed' : `Trashed by ${trashedBy}`} since={trashedAt} />,
    folderName && <Name>{`${folderName}/${above}`}</Name>,
  ];
  const purgeAt = things.map((thing) => thing.purgeAt).reduce((a, b) => (a < b ? a : b));
  const badges = things.every(isHeldByName) ? (
    <Badge icon="history">Kept for a named time</Badge>
  ) : (
    <Countdown to="deletion" until={purgeAt} />
  );
  const title =
    prefix === undefined ? (
      name
    ) : (
      <button type="button" class="row-title title-button" aria-label={`Open ${name}`} onClick={onOpen}>
        <FileName name={name} />
        <Icon name="forward" />
      </button>
    );
  return (
    <Row class="trashed" {...{ title, picture, checkbox, facts, badges }}>
      <IconButton once icon="revert" label={`Restore ${name}`} onClick={() => restore(things)}>
        <span>Restore</span>
      </IconButton>
      {mayDelete && (
        <IconButton
          icon="trash"
          label={`Delete ${name} for good`}
          onClick={() => askToDeleteForGood(things)}
        />
      )}
    </Row>
  );
}

interface TrashListProps {
  name: string;
  things: readonly Trashed[];
  folders: readonly Folder[];
  mayDelete: boolean;
}

function TrashList({ name, things, folders, mayDelete }: TrashListProps): VNode {
  const [opened, open] = useState<TrashItem>();
  const { items, shown, within } = useMemo(() => {
    const ids = new Set(opened?.things.map(({ id }) => id));
    const inside = things.filter(({ id }) => ids.has(id));
    const level =
      inside.length > 0 ? { shown: inside, within: opened?.prefix } : { shown: things, within: undefined };
    return { ...level, items: trashItems(level.shown, level.within) };
  }, [things, opened]);

  function actions(selected: TrashItem[]): VNode {
    const chosen = selected.flatMap((item) => item.things);
    return (
      <>
        <Button label="Restore selected" onClick={() => restore(chosen)}>
          Restore
        </Button>
        {mayDelete && (
          <Button label="Delete selected for good" onClick={() => askToDeleteForGood(chosen)}>
            Delete
          </Button>
        )}
      </>
    );
  }

  return (
    <>
      {within !== undefined && (
        <div class="list-path">
          <Button tone="quiet" icon="back" onClick={() => open(undefined)}>
            All of the trash
          </Button>
          <Named>{within}</Named>
        </div>
      )}
      <SortedList
        name={`trash ${name} ${within ?? ''}`}
        what="the trash"
        items={items}
        firstOrder="newest"
        counts={`${plural(shown.length, nounFor(shown))} · ${formatSize(bytesIn(shown))}`}
        actions={actions}
      >
        {(item, checkbox) => (
          <TrashRow key={item.key} {...{ item, folders, checkbox, mayDelete }} onOpen={() => open(item)} />
        )}
      </SortedList>
    </>
  );
}

/** Your own trash, or with `folder` what was deleted from that, which its editors may restore too. */
export function TrashPage({ folder }: { folder?: Folder }): VNode {
  const me = useMe();
  const loading = useQuery(['trash', folder?.id, folder?.name], async (signal) => {
    const [items, folders] = await Promise.all([
      listAll((cursor) => api.listTrash({ cursor, folderId: folder?.id, signal })),
      folder ? [folder] : listAllFolders(api, signal),
    ]);
    return { items, folders };
  });
  const shown = loading.value?.items ?? [];
  const mayDelete = !folder || isOwn(folder);
  const mayStayLonger = loading.value?.folders.some(({ keep }) => keep !== null);

  return (
    <>
      {folder && <Breadcrumbs crumbs={crumbsTo(folder, '')} />}
      <div class="page-head folder-head">
        <div>
          <PageTitle>Trash</PageTitle>
          <p class="muted">
            Kept for {plural(me.server.trashDays, 'day')} with every version, on{' '}
            {mayDelete ? 'your' : 'the owner’s'} quota.
            {mayStayLonger && ' A file stays longer while its folder keeps a time that needs it.'}
          </p>
        </div>
        {mayDelete && (
          <Button
            icon="trash"
            unavailable={shown.length === 0}
            onClick={() => askToEmptyTrash(shown, folder)}
          >
            Empty trash
          </Button>
        )}
      </div>
      <div class="card">
        <Loaded from={loading} what="the trash" rows={3}>
          {({ items, folders }) =>
            items.length === 0 ? (
              <Empty icon="trash" title="The trash is empty" />
            ) : (
              <TrashList name={folder?.id ?? ''} things={items} {...{ folders, mayDelete }} />
            )
          }
        </Loaded>
      </div>
    </>
  );
}
