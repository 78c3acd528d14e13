import type { VNode } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import type { Me } from '../../client/index.ts';
import { AccountPage } from '../accounts/AccountPage.tsx';
import { UsersPage } from '../accounts/UsersPage.tsx';
import { forgetDownloads } from '../common/browserStorage.ts';
import { FilePage } from '../files/FilePage.tsx';
import { FolderPage } from '../folders/FolderPage.tsx';
import { HistoryPage } from '../history/HistoryPage.tsx';
import { FileListPage } from '../home/FileListPage.tsx';
import { SharedPage } from '../home/SharedPage.tsx';
import { forgetListStates } from '../lists/SortedList.tsx';
import { api } from '../state/api.ts';
import { dismissToast, stopTasks } from '../state/feedback.ts';
import { useFolder, useLastValue, useQuery } from '../state/queries.ts';
import { route, type Route, tokenInLink } from '../state/route.ts';
import { Account, openSession, session, type Session, signIn } from '../state/session.ts';
import { useStore } from '../state/store.ts';
import { resetNewFileChoices } from '../transfers/newFileChoices.tsx';
import { abandonUploads } from '../transfers/queue.ts';
import { TrashPage } from '../trash/TrashPage.tsx';
import { Button } from '../ui/Button.tsx';
import { closeDialog, DialogOutlet } from '../ui/Dialog.tsx';
import { type Entered, Field, Form, Refusal } from '../ui/Form.tsx';
import { Layers } from '../ui/Icon.tsx';
import { NotFound, PageTitle } from '../ui/layout.tsx';
import { Pending } from '../ui/States.tsx';
import { Toast } from '../ui/Toast.tsx';
import { FileIntake } from '../uploads/FileIntake.tsx';
import { TopBar } from './TopBar.tsx';

/** Loads the folder that a page is about. */
function InFolder({ current }: { current: Extract<Route, { folderId: string }> }): VNode {
  const loading = useFolder(current.folderId);
  const folder = loading.value;
  if (folder && 'role' in folder) {
    if (current.page === 'history') return <HistoryPage folder={folder} view={current.view} />;
    if (current.page === 'folderTrash') return <TrashPage folder={folder} />;
    return (
      <FolderPage key={current.prefix} folder={folder} prefix={current.prefix} search={current.search} />
    );
  }
  if (folder ?? ['NOT_FOUND', 'PASSWORD_REQUIRED'].includes(loading.failure?.code ?? '')) {
    return (
      <NotFound title="No such folder">
        It may be in the trash or deleted, or it is not shared with you.
      </NotFound>
    );
  }
  return (
    <div class="card">
      <Pending from={loading} what="this folder" rows={4} />
    </div>
  );
}

function pageFor(current: Route, me: Me): VNode {
  if ('folderId' in current) return <InFolder key={current.folderId} current={current} />;
  if (current.page === 'files') return <FileListPage search={current.search} />;
  if (current.page === 'file') return <FilePage key={current.fileId} fileId={current.fileId} />;
  if (current.page === 'shared') return <SharedPage />;
  if (current.page === 'trash') return <TrashPage />;
  if (current.page === 'account') return <AccountPage />;
  if (current.page === 'users' && me.admin) return <UsersPage />;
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
    <Account.Provider value={me}>
      <TopBar page={current.page} />
      <main class="page">{pageFor(current, me)}</main>
      <FileIntake />
      <DialogOutlet />
      <Toast />
    </Account.Provider>
  );
}

function SignIn({ reason }: { reason?: string }): VNode {
  const submit = (entered: Entered): Promise<void> =>
    signIn(tokenInLink(entered('token')) ?? entered('token'));
  return (
    <div class="card card-body">
      <PageTitle>Sign in</PageTitle>
      <Form onSubmit={submit} action="Sign in" tone="primary" refusal={reason}>
        <Field label="Token" name="token" type="password" autocomplete="current-password" required />
      </Form>
      <small>
        Ask your admin for a token. If the server is yours, look at what it printed when you started or
        deployed it.
      </small>
    </div>
  );
}

function Unreachable({ reason }: { reason: string }): VNode {
  return (
    <div class="card card-body">
      <PageTitle>The server is not answering</PageTitle>
      <Refusal>{reason}</Refusal>
      <Button onClick={() => void openSession()}>Try again</Button>
    </div>
  );
}

/** All that shows until there is a session. */
function Gate(current: Exclude<Session, { state: 'signed-in' }>): VNode {
  if (current.state === 'checking') {
    return (
      <main class="gate">
        <div class="brand waiting" role="progressbar" aria-label="Loading" />
      </main>
    );
  }
  return (
    <main class="gate">
      <p class="brand">Strata</p>
      {current.state === 'signed-out' ? <SignIn {...current} /> : <Unreachable {...current} />}
      <Layers />
    </main>
  );
}

export function App(): VNode {
  const current = useStore(session);
  return current.state === 'signed-in' ? <Workspace atSignIn={current.me} /> : <Gate {...current} />;
}
