import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Folder } from '../../client/index.ts';
import { plural, visibleName } from '../../wording/figures.ts';
import { mayArrange } from '../common/people.ts';
import { prefixAbove, prefixOf } from '../common/prefixes.ts';
import { countsOf } from '../lists/order.ts';
import { SortedList } from '../lists/SortedList.tsx';
import { type Offer, offerFile, offerNewFolder, soonestToCome } from '../sharing/offers.ts';
import { ShareDialog } from '../sharing/ShareDialog.tsx';
import type { Loading } from '../state/queries.ts';
import { LINKS, replaceAddress } from '../state/route.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { Button } from '../ui/Button.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Named } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Empty, Loaded } from '../ui/States.tsx';
import { ItemRow } from './ItemRow.tsx';
import { filesOf, type Item, type LocatedFile } from './items.ts';
import { askToMove } from './MoveDialog.tsx';

const mayShare = (item: Item): boolean => item.kind === 'loose' || item.folder.role === 'OWNER';

async function offerSelection(items: readonly Item[]): Promise<Offer> {
  const only = items.length === 1 ? items[0] : undefined;
  if (only && only.kind !== 'directory') return offerFile(only.key);
  const linked = items.flatMap((item) =>
    item.kind === 'loose' && item.file.visibility === 'PUBLIC' ? item.file : [],
  );
  return offerNewFolder({
    files: await filesOf(items),
    name: only?.name,
    endsAt: soonestToCome(linked.map(({ linkExpiresAt }) => linkExpiresAt)),
    facts: [
      linked.length > 0 && `The public link of ${plural(linked.length, 'file')} among them stays as it is.`,
    ],
  });
}

function shareSelection(items: readonly Item[]): void {
  const [first] = items;
  const what = first && items.length === 1 ? visibleName(first.name) : plural(items.length, 'item');
  openDialog(<ShareDialog what={what} load={() => offerSelection(items)} />);
}

interface Place {
  /** Absent at the top, where the files are in no folder or were found in any. */
  folder?: Folder;
  prefix?: string;
  search: string;
}

interface ItemListProps extends Place {
  from: Loading<Item[]>;
  /** Shown where nothing is there and nothing is searched for. */
  empty: VNode;
}

function prefixAround(item: Item | undefined): string {
  if (item?.kind === 'directory') return prefixAbove(item.prefix);
  return item?.kind === 'entry' ? prefixOf(item.entry.path) : '';
}

function Actions({ selected }: { selected: Item[] }): VNode {
  const files = (): Promise<LocatedFile[]> => filesOf(selected);

  function move(): void {
    const [first] = selected;
    askToMove({
      what: first && selected.length === 1 ? first.name : `${selected.length} items`,
      files,
      folder: first?.kind === 'loose' ? undefined : first?.folder,
      prefix: prefixAround(first),
      directories: selected.flatMap((item) => (item.kind === 'directory' ? item.prefix : [])),
    });
  }

  return (
    <>
      {selected.every(mayShare) && (
        <Button icon="link" label="Share selected" onClick={() => shareSelection(selected)}>
          Share
        </Button>
      )}
      <Button icon="move" label="Move selected" onClick={move}>
        Move
      </Button>
      <Button once icon="trash" label="Trash selected" onClick={() => moveToTrash('file', files)}>
        Trash
      </Button>
    </>
  );
}

const TYPING_PAUSE_MS = 250;

/** Searches `folder`, or without one all files. */
function SearchBox({ folder, prefix, search }: Place): VNode {
  const label = folder ? 'Search this folder' : 'Search all files';
  const [typed, setTyped] = useState(search);

  useLayoutEffect(() => {
    if (search !== typed.trim()) setTyped(search);
  }, [search]);

  useEffect(() => {
    if (typed.trim() === search) return undefined;
    const link = folder ? LINKS.folder(folder.id, prefix, typed.trim()) : LINKS.search(typed.trim());
    const timer = setTimeout(() => replaceAddress(link), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <div class="search" role="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
    </div>
  );
}

function NoMatches({ folder, search }: Place): VNode {
  return (
    <Empty icon="search" title="No matches">
      <p>
        {folder ? 'No path in this folder' : 'No file'} has <Named>{search}</Named> in{' '}
        {folder ? 'it' : 'its name or path'}.
      </p>
      {folder && (
        <a class="button" href={LINKS.search(search)}>
          Search everywhere
        </a>
      )}
    </Empty>
  );
}

export function ItemList({ from, folder, prefix = '', search, empty }: ItemListProps): VNode {
  const name = JSON.stringify([folder?.id, prefix, search]);
  const mayAct = !folder || mayArrange(folder);
  const what = folder ? 'the files' : 'your files';

  return (
    <Card title={folder ? 'Files' : 'Your files'} action={<SearchBox {...{ folder, prefix, search }} />}>
      <Loaded from={from} what={what} rows={3} empty={search ? <NoMatches {...{ folder, search }} /> : empty}>
        {(items) => (
          <SortedList
            key={name}
            name={name}
            what={what}
            items={items}
            firstOrder={folder ? 'name' : 'newest'}
            counts={countsOf(items)}
            actions={mayAct ? (selected) => <Actions selected={selected} /> : undefined}
          >
            {(item, checkbox) => (
              <ItemRow key={item.key} item={item} checkbox={checkbox} showsPath={search !== ''} />
            )}
          </SortedList>
        )}
      </Loaded>
    </Card>
  );
}
