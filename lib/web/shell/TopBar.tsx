import type { VNode } from 'preact';
import { act } from '../state/feedback.ts';
import { LINKS, type Route } from '../state/route.ts';
import { signOut, useMe } from '../state/session.ts';
import { useStore } from '../state/store.ts';
import { isActive, isUploading, uploads } from '../transfers/queue.ts';
import { IconButton } from '../ui/Button.tsx';
import { DangerDialog, openDialog } from '../ui/Dialog.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Badge } from '../ui/labels.tsx';

const TABS = [
  { page: 'files', icon: 'layers', text: 'Files' },
  { page: 'shared', icon: 'people', text: 'Shared with me' },
  { page: 'trash', icon: 'trash', text: 'Trash' },
  { page: 'account', icon: 'person', text: 'Account' },
  { page: 'users', icon: 'shield', text: 'Users' },
] as const;

function leave(): void {
  if (!isUploading()) {
    act(signOut);
    return;
  }
  openDialog(
    <DangerDialog title="Sign out now?" action="Sign out" onSubmit={signOut}>
      Uploads that have not finished will stop.
    </DangerDialog>,
  );
}

/** Keeps uploads in sight on the pages that do not list them. */
function UploadIndicator(): VNode | null {
  const all = useStore(uploads);
  const active = all.filter(isActive).length;
  const failed = all.filter((upload) => upload.state === 'failed').length;
  if (active + failed === 0) return null;
  return (
    <a href={LINKS.files}>
      <Badge icon="upload" tone={failed ? 'danger' : 'accent'}>
        {failed ? `${failed} failed` : `${active} uploading`}
      </Badge>
    </a>
  );
}

export function TopBar({ page }: { page: Route['page'] }): VNode {
  const me = useMe();
  return (
    <header class="top-bar">
      <div>
        <a class="brand" href={LINKS.files}>
          Strata
        </a>
        <nav class="tabs" aria-label="Main">
          {TABS.filter((tab) => tab.page !== 'users' || me.admin).map((tab) => (
            <a key={tab.page} href={LINKS[tab.page]} aria-current={tab.page === page ? 'page' : undefined}>
              <Icon name={tab.icon} />
              {tab.text}
            </a>
          ))}
        </nav>
        <div class="whoami">
          {page !== 'files' && <UploadIndicator />}
          <bdi class="muted">{me.username}</bdi>
          <IconButton icon="signOut" label="Sign out" onClick={leave} />
        </div>
      </div>
    </header>
  );
}
