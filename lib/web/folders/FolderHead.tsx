import type { VNode } from 'preact';
import type { Folder } from '../../client/index.ts';
import { isOwn, mayArrange } from '../common/roles.ts';
import { AskButton } from '../requests/AskDialog.tsx';
import { FolderAccess } from '../sharing/badges.tsx';
import { LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { Icon } from '../ui/Icon.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';
import { Countdown } from '../ui/Time.tsx';
import { UploadButtons } from '../uploads/FilePicker.tsx';
import type { Take } from '../uploads/useIntake.tsx';

/** On a narrow screen the card lies below a whole page of files. */
function goToSharing(): void {
  const toggle = document.querySelector<HTMLElement>('.folder-sharing [role=switch]');
  toggle?.scrollIntoView({ block: 'center' });
  toggle?.focus();
}

export function FolderHead({
  folder,
  title,
  onPick,
}: {
  folder: Folder;
  title: string;
  onPick: Take;
}): VNode {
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
