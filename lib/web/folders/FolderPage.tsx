import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Folder } from '../../client/index.ts';
import { visibleName } from '../../wording/figures.ts';
import { isOwn, mayArrange, ROLE_NAMES } from '../common/people.ts';
import { directoryName } from '../common/prefixes.ts';
import { formatInstant } from '../common/times.ts';
import { ItemList } from '../items/ItemList.tsx';
import { itemsIn, searchFolder } from '../items/items.ts';
import { Breadcrumbs, crumbsTo } from '../lists/Breadcrumbs.tsx';
import { NewArrivals, useArrivals } from '../requests/arrivals.ts';
import { AskButton } from '../requests/AskDialog.tsx';
import { RequestsCard } from '../requests/RequestsCard.tsx';
import { Collaborators, LeaveButton } from '../sharing/Collaborators.tsx';
import { FolderAccess } from '../sharing/link.tsx';
import { FolderSharing } from '../sharing/Sharing.tsx';
import { api } from '../state/api.ts';
import { toastFailure } from '../state/feedback.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { hasLimits, newFileChoices, NotApplied } from '../transfers/newFileChoices.tsx';
import type { Picked } from '../transfers/picked.ts';
import { uploadIntoFolder } from '../transfers/start.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { Button, IconButton } from '../ui/Button.tsx';
import { askForName, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Countdown, Name, Named } from '../ui/labels.tsx';
import { Card, Facts, PageTitle } from '../ui/layout.tsx';
import { Empty } from '../ui/States.tsx';
import { dropTarget, type Take } from '../uploads/FileIntake.tsx';
import { UploadButtons } from '../uploads/FilePicker.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { SpaceCard } from './SpaceCard.tsx';

/** Asks first where guests would get what the uploader may take to be protected. */
function addToFolder(folder: Folder, prefix: string, picked: readonly Picked[]): void {
  const upload = (): void => uploadIntoFolder(folder.id, prefix, picked);
  const choices = newFileChoices.get();
  if (folder.visibility !== 'PUBLIC' || !hasLimits(choices)) upload();
  else
    openDialog(
      <FormDialog title="Add to a public folder?" action="Upload" onSubmit={upload}>
        <p>
          The public link of <Named>{folder.name}</Named> is on, so anyone who has it gets what you add.
        </p>
        <NotApplied of={choices} where="in a folder" />
      </FormDialog>,
    );
}

/** On a narrow screen the card lies below a whole page of files. */
function goToSharing(): void {
  const toggle = document.querySelector<HTMLElement>('.card [role=switch]');
  toggle?.scrollIntoView({ block: 'center' });
  toggle?.focus();
}

function FolderHead({ folder, title, onPick }: { folder: Folder; title: string; onPick: Take }): VNode {
  return (
    <div class="page-head folder-head">
      <div>
        <PageTitle>{title}</PageTitle>
        {folder.visibility === 'PUBLIC' && (
          <div class="cluster">
            <FolderAccess folder={folder} />
            {folder.linkExpiresAt && <Countdown to="link" until={folder.linkExpiresAt} />}
          </div>
        )}
      </div>
      <div class="cluster">
        <a class="button" href={LINKS.history(folder.id)}>
          <Icon name="history" />
          History
        </a>
        {isOwn(folder) && (
          <>
            <span class="narrow-only">
              <Button icon="link" label="Share this folder" onClick={goToSharing}>
                Share
              </Button>
            </span>
            <AskButton into={folder} />
          </>
        )}
        {mayArrange(folder) && <UploadButtons onPick={onPick} />}
      </div>
    </div>
  );
}

function FolderDetails({ folder }: { folder: Folder }): VNode {
  const { id, name, role } = folder;
  const save = (typed: string): Promise<Folder> => api.updateFolder(id, { name: typed.trim() });
  const rename = (): void => askForName('Rename folder', 'Rename', save, { defaultValue: name });
  const trash = (): void => moveToTrash('folder', [folder], LINKS.files);
  const action =
    role === 'OWNER' ? (
      <div class="row-actions">
        <IconButton icon="edit" label="Rename folder" onClick={rename} />
        <IconButton once icon="trash" label="Move folder to the trash" onClick={trash} />
      </div>
    ) : (
      <LeaveButton of="folder" id={id} name={name} />
    );
  return (
    <Card title="Folder" action={action}>
      <Facts
        entries={{
          Name: <Name>{name}</Name>,
          Owner: folder.owner,
          'Your role': role !== 'OWNER' && ROLE_NAMES[role],
          Created: formatInstant(folder.createdAt),
        }}
      />
    </Card>
  );
}

const READ_ONLY = 'You can only view this folder';

export function FolderPage(props: { folder: Folder; prefix: string; search: string }): VNode {
  const { folder, prefix, search } = props;
  const title = visibleName(prefix ? directoryName(prefix) : folder.name);
  const isOwner = folder.role === 'OWNER';
  const mayAdd = mayArrange(folder);
  const upload = (picked: readonly Picked[]): void => addToFolder(folder, prefix, picked);
  const items = useQuery(['list', folder.id, folder.name, folder.role, prefix, search], (signal) =>
    search ? searchFolder(folder, search, signal) : itemsIn(folder, prefix, signal),
  );
  const [requests, isNew] = useArrivals(folder, prefix === '' && search === '' && items.value !== undefined);

  useLayoutEffect(() => {
    const refuse = (): void => toastFailure(`${READ_ONLY}. Ask its owner to let you edit.`);
    dropTarget.set(
      mayAdd ? { prompt: `Drop to add to ${title}`, take: upload } : { prompt: READ_ONLY, take: refuse },
    );
    return () => dropTarget.set(null);
  }, [title, mayAdd, folder.visibility]);

  const empty = (
    <Empty icon="folder" title="Nothing here">
      {mayAdd && <p>Drop files or a whole directory. A name that is already here gets a new version.</p>}
    </Empty>
  );

  return (
    <>
      <Breadcrumbs crumbs={crumbsTo(folder, prefix).slice(0, -1)} />
      <FolderHead folder={folder} title={title} onPick={upload} />
      <div class="columns">
        <div>
          <UploadList folderId={folder.id} />
          <NewArrivals.Provider value={isNew}>
            <ItemList from={items} {...{ folder, prefix, search, empty }} />
          </NewArrivals.Provider>
        </div>
        <div>
          {isOwner && <FolderSharing folder={folder} />}
          <RequestsCard from={requests} folders={[folder]} />
          <SpaceCard folder={folder} />
          <FolderDetails folder={folder} />
          {isOwner && <Collaborators of="folder" id={folder.id} />}
        </div>
      </div>
    </>
  );
}
