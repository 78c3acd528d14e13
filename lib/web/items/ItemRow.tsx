import type { ComponentChildren, VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Entry, FileRow } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { mayArrange, sentBy } from '../common/people.ts';
import { prefixOf } from '../common/prefixes.ts';
import { NewArrivals } from '../requests/arrivals.ts';
import { AccessBadge, Endings, OpenBadge, whyLeftOut } from '../sharing/link.tsx';
import { api, oneAtATime } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { IconButton } from '../ui/Button.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { Age, Badge, Name } from '../ui/labels.tsx';
import { Remark, Row } from '../ui/Row.tsx';
import { filesOf, type Item } from './items.ts';
import { ListedFile } from './ListedFile.tsx';

/** Marks a file that its folder's open link does not give. An entry does not say why, so the file is asked. */
function LeftOut({ entry }: { entry: Entry }): VNode {
  const file = useQuery(
    ['file', entry.id, entry.versionId, 'left out'],
    () => oneAtATime(() => api.getMetadata(entry.id)),
    'never',
  ).value;
  return <Remark icon="lock">Not in the folder’s link{file && `: ${whyLeftOut(file)}`}</Remark>;
}

const versionFacts = (number: number, date: string): ComponentChildren[] => [
  number > 1 && `Version ${number}`,
  <Age since={date} />,
];

function LooseRow({ file, ...row }: { file: FileRow; checkbox?: VNode; last?: VNode }): VNode {
  const { filename, latestVersion, waitingSuggestions } = file;
  const copy = (
    <IconButton icon="link" label={`Copy link to ${filename}`} onClick={() => void copyLink(file.url)} />
  );
  return (
    <ListedFile
      fileId={file.fileId}
      title={filename}
      version={{ ...latestVersion, thumbnailUrl: file.thumbnailUrl }}
      facts={versionFacts(latestVersion.versionNumber, latestVersion.createdAt)}
      badges={
        <>
          <Endings {...file} />
          {waitingSuggestions > 0 && <Badge tone="warning">{plural(waitingSuggestions, 'suggestion')}</Badge>}
          <AccessBadge {...file} />
        </>
      }
      first={file.visibility === 'PUBLIC' && !file.usedUp ? copy : <span class="button-gap" />}
      {...row}
    />
  );
}

function EntryBadges({ entry, showsPath }: { entry: Entry; showsPath: boolean }): VNode {
  const isNew = useContext(NewArrivals);
  return (
    <>
      {isNew(entry) && <Badge tone="accent">New</Badge>}
      {entry.visibility === 'PUBLIC' && !entry.usedUp && <OpenBadge>Has a link</OpenBadge>}
      {showsPath && entry.inLink && <OpenBadge>In the folder’s link</OpenBadge>}
    </>
  );
}

interface ItemRowProps {
  item: Item;
  checkbox?: VNode;
  /** For a list that mixes files from several folders. */
  showsPath: boolean;
}

export function ItemRow({ item, checkbox, showsPath }: ItemRowProps): VNode {
  const remove = (): void => moveToTrash('file', () => filesOf([item]));
  const button = <IconButton once icon="trash" label={`Move ${item.name} to the trash`} onClick={remove} />;
  const trash = item.kind === 'loose' || mayArrange(item.folder) ? button : undefined;
  if (item.kind === 'loose') return <LooseRow file={item.file} checkbox={checkbox} last={trash} />;
  if (item.kind === 'directory') {
    const link = LINKS.folder(item.folder.id, item.prefix);
    return (
      <Row checkbox={checkbox} picture="folder" title={item.name} link={link}>
        {trash}
      </Row>
    );
  }
  const { folder, entry } = item;
  return (
    <ListedFile
      fileId={entry.id}
      title={item.name}
      version={entry}
      badges={<EntryBadges entry={entry} showsPath={showsPath} />}
      note={entry.inLink === false && <LeftOut entry={entry} />}
      checkbox={checkbox}
      facts={[
        ...versionFacts(entry.versionNumber, entry.modifiedAt),
        entry.requestId && sentBy(entry.from),
        showsPath && <Name>{`${folder.name}/${prefixOf(entry.path)}`}</Name>,
      ]}
      last={trash}
    />
  );
}
