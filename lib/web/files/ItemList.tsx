import type { VNode } from 'preact';
import type { Folder } from '../../client/index.ts';
import { askToMove } from '../folders/MoveDialog.tsx';
import { prefixAbove, prefixOf } from '../folders/prefixes.ts';
import { countsOf } from '../lists/counts.ts';
import { SortedList } from '../lists/SortedList.tsx';
import { mayShare, shareSelection } from '../send/share/selection.tsx';
import { mayArrange } from '../sharing/roles.ts';
import type { Loading } from '../state/queries.ts';
import { trashFiles } from '../trash/actions.ts';
import { Button } from '../ui/Button.tsx';
import { Loaded } from '../ui/States.tsx';
import { ItemRow } from './ItemRow.tsx';
import { filesOf, type Item, type LocatedFile } from './items.ts';

interface ItemListProps {
  from: Loading<Item[]>;
  what: string;
  /** Absent at the top, where the files are in no folder or were found in any. */
  folder?: Folder;
  prefix?: string;
  search: string;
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
      <Button once icon="trash" label="Trash selected" onClick={() => trashFiles(files)}>
        Trash
      </Button>
    </>
  );
}

export function ItemList({ from, what, folder, prefix = '', search, empty }: ItemListProps): VNode {
  const name = JSON.stringify([folder?.id, prefix, search]);
  return (
    <Loaded from={from} what={what} rows={3} empty={empty}>
      {(items) => (
        <SortedList
          key={name}
          name={name}
          what={what}
          items={items}
          firstOrder={folder ? 'name' : 'newest'}
          counts={countsOf(items)}
          actions={!folder || mayArrange(folder) ? (selected) => <Actions selected={selected} /> : undefined}
        >
          {(item, checkbox) => (
            <ItemRow key={item.key} item={item} checkbox={checkbox} showsPath={search !== ''} />
          )}
        </SortedList>
      )}
    </Loaded>
  );
}
