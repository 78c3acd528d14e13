import { plural, visibleName } from '../../../wording/figures.ts';
import { filesOf, type Item } from '../../files/items.ts';
import { openDialog } from '../../ui/Dialog.tsx';
import { type Offer, offerFile, offerNewFolder, soonestToCome } from './offers.ts';
import { ShareDialog } from './ShareDialog.tsx';

export const mayShare = (item: Item): boolean => item.kind === 'loose' || item.folder.role === 'OWNER';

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

export function shareSelection(items: readonly Item[]): void {
  const [first] = items;
  const what = first && items.length === 1 ? visibleName(first.name) : plural(items.length, 'item');
  openDialog(<ShareDialog what={what} load={() => offerSelection(items)} />);
}
