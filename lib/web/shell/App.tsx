import type { VNode } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import type { Folder, Me } from '../../client/index.ts';
import { AccountPage } from '../accounts/AccountPage.tsx';
import { UsersPage } from '../accounts/UsersPage.tsx';
import { forgetDownloads } from '../common/downloaded.ts';
import { FilePage } from '../files/FilePage.tsx';
import { FolderPage } from '../folders/FolderPage.tsx';
import { WithFolder } from '../folders/WithFolder.tsx';
import { HistoryPage } from '../history/HistoryPage.tsx';
import { FileListPage } from '../home/FileListPage.tsx';
import { SharedPage } from '../home/SharedPage.tsx';
import { forgetListStates } from '../lists/useListState.ts';
import { api } from '../state/api.ts';
import { useLastValue, useQuery } from '../state/queries.ts';
import { route, type Route } from '../state/route.ts';
import { openSession, session } from '../state/session.ts';
import { useStore } from '../state/store.ts';
import { stopTasks } from '../state/tasks.ts';
import { dismissToast } from '../state/toast.ts';
import { resetNewFileChoices } from '../transfers/newFileChoices.ts';
import { abandonUploads } from '../transfers/queue.ts';
import { TrashPage } from '../trash/TrashPage.tsx';
import { closeDialog, DialogOutlet } from '../ui/Dialog.tsx';
import { NotFound } from '../ui/PageTitle.tsx';
import { Toast } from '../ui/Toast.tsx';
import { FileIntake } from '../uploads/FileIntake.tsx';
import { Gate } from './Gate.tsx';
import { TopBar } from './TopBar.tsx';

function folderPageFor(current: Extract<Route, { folderId: string }>, folder: Folder, me: Me): VNode {
  if (current.page === 'history')
    return <HistoryPage folder={folder} at={current.at} prefix={current.prefix} />;
  if (current.page === 'folderTrash') return <TrashPage folder={folder} me={me} />;
  const { prefix, search } = current;
  return <FolderPage key={prefix} {...{ folder, prefix, search, me }} />;
}

function pageFor(current: Route, me: Me): VNode {
  if ('folderId' in current) {
    return (
      <WithFolder key={current.folderId} folderId={current.folderId}>
        {(folder) => folderPageFor(current, folder, me)}
      </WithFolder>
    );
  }
  if (current.page === 'files') return <FileListPage search={current.search} me={me} />;
  if (current.page === 'file') return <FilePage key={current.fileId} fileId={current.fileId} me={me} />;
  if (current.page === 'shared') return <SharedPage />;
  if (current.page === 'trash') return <TrashPage me={me} />;
  if (current.page === 'account') return <AccountPage me={me} />;
  if (current.page === 'users' && me.admin) return <UsersPage me={me} />;
  return <NotFound title="No such page">The address may be mistyped, or meant for an admin.</NotFound>;
}

function Workspace({ atSignIn }: { atSignIn: Me }): VNode {
  const current = useStore(route);
  const me = useLastValue(useQuery(['me', current.page], () => api.me())).value ?? atSignIn;
  // Another tab has signed in as someone else, and the cookie is shared.
  useEffect(() => {
    if (me.username !== atSignIn.username) void openSession();
  }, [me.username]);

  // Cleared on the way in, since a slow answer can bring either after the last account has left.
  useLayoutEffect(() => {
    closeDialog();
    dismissToast();
  }, []);

  // Nothing of this account's may stay for whoever signs in next.
  useEffect(
    () => () => {
      abandonUploads();
      stopTasks();
      forgetListStates();
      forgetDownloads();
      resetNewFileChoices();
      history.replaceState(null, '');
    },
    [],
  );

  return (
    <>
      <TopBar me={me} page={current.page} />
      <main class="page">{pageFor(current, me)}</main>
      <FileIntake />
      <DialogOutlet />
      <Toast />
    </>
  );
}

export function App(): VNode {
  const current = useStore(session);
  return current.state === 'signed-in' ? <Workspace atSignIn={current.me} /> : <Gate {...current} />;
}
