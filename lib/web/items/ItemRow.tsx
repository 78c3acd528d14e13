import type { VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Entry, FileRow } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { prefixOf } from '../common/prefixes.ts';
import { mayArrange } from '../common/roles.ts';
import { sentBy } from '../common/senders.ts';
import { DirectoryRow } from '../lists/DirectoryRow.tsx';
import { NewArrivals } from '../requests/arrivals.ts';
import { AccessBadge, Endings } from '../sharing/badges.tsx';
import { whyLeftOut } from '../sharing/link.ts';
import { api, oneAtATime } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { Badge } from '../ui/Badge.tsx';
import { IconButton } from '../ui/Button.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { Name } from '../ui/FileName.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Age } from '../ui/Time.tsx';
import { filesOf, type Item } from './items.ts';
import { ListedFile } from './ListedFile.tsx';

/** Marks a file that its folder's open link does not give. An entry does not say why, so the file is asked. */
function LeftOut({ entry }: { entry: Entry }): VNode {
  const file = useQuery(
    ['file', entry.id, entry.versionId, 'left out'],
    () => oneAtATime(() => api.getMetadata(entry.id)),
    'never',
  ).value;
  return (
    <small class="remark">
      <Icon name="lock" />
      Not in the folder’s link{file && `: ${whyLeftOut(file)}`}
    </small>
  );
}

function VersionFacts({ number, date }: { number: number; date: string }): VNode {
  return (
    <>
      {number > 1 && <span>Version {number}</span>}
      <Age since={date} />
    </>
  );
}

function LooseRow({ file, checkbox, trash }: { file: FileRow; checkbox?: VNode; trash?: VNode }): VNode {
  const { latestVersion, waitingSuggestions } = file;
  return (
    <ListedFile
      fileId={file.fileId}
      name={file.filename}
      version={{ ...latestVersion, thumbnailUrl: file.thumbnailUrl }}
      checkbox={checkbox}
      facts={<VersionFacts number={latestVersion.versionNumber} date={latestVersion.createdAt} />}
      badges={
        <>
          <Endings {...file} />
          {waitingSuggestions > 0 && <Badge tone="warning">{plural(waitingSuggestions, 'suggestion')}</Badge>}
          <AccessBadge {...file} />
        </>
      }
      actions={
        file.visibility === 'PUBLIC' && !file.usedUp ? (
          <IconButton
            icon="link"
            label={`Copy link to ${file.filename}`}
            onClick={() => void copyLink(file.url)}
          />
        ) : (
          <span class="button-gap" />
        )
      }
      lastAction={trash}
    />
  );
}

function EntryBadges({ entry, showsPath }: { entry: Entry; showsPath: boolean }): VNode {
  const isNew = useContext(NewArrivals);
  return (
    <>
      {isNew(entry) && <Badge tone="accent">New</Badge>}
      {entry.visibility === 'PUBLIC' && !entry.usedUp && (
        <Badge icon="globe" tone="accent">
          Has a link
        </Badge>
      )}
      {showsPath && entry.inLink && (
        <Badge icon="globe" tone="accent">
          In the folder’s link
        </Badge>
      )}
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
  const trash =
    item.kind === 'loose' || mayArrange(item.folder) ? (
      <IconButton
        once
        icon="trash"
        label={`Move ${item.name} to the trash`}
        onClick={() => moveToTrash('file', () => filesOf([item]))}
      />
    ) : undefined;
  if (item.kind === 'loose') return <LooseRow file={item.file} checkbox={checkbox} trash={trash} />;
  if (item.kind === 'directory') {
    const link = LINKS.folder(item.folder.id, item.prefix);
    return <DirectoryRow name={item.name} link={link} checkbox={checkbox} action={trash} />;
  }
  const { folder, entry } = item;
  return (
    <ListedFile
      fileId={entry.id}
      name={item.name}
      version={entry}
      badges={<EntryBadges entry={entry} showsPath={showsPath} />}
      remark={entry.inLink === false && <LeftOut entry={entry} />}
      checkbox={checkbox}
      facts={
        <>
          <VersionFacts number={entry.versionNumber} date={entry.modifiedAt} />
          {entry.requestId && <span>{sentBy(entry.from)}</span>}
          {showsPath && <Name>{`${folder.name}/${prefixOf(entry.path)}`}</Name>}
        </>
      }
      lastAction={trash}
    />
  );
}
