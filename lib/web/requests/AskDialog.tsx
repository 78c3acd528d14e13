import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { createNumberedFolder } from '../../client/folders.ts';
import type { FileRequest, Folder, NewFileRequest } from '../../client/index.ts';
import { GB, HOUR_MS, LIMITS, REQUEST_DEFAULTS } from '../../contract/limits.ts';
import { hoursFromNow, LIFETIMES } from '../common/times.ts';
import { FolderSelect } from '../lists/FolderSelect.tsx';
import { api } from '../state/api.ts';
import { useFolder } from '../state/queries.ts';
import { useMe } from '../state/session.ts';
import { Button } from '../ui/Button.tsx';
import { CopyField } from '../ui/Copy.tsx';
import { Dialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Select, TextArea } from '../ui/Form.tsx';
import { Named } from '../ui/labels.tsx';
import { Notice } from '../ui/States.tsx';

/** The folder is read again, as its link may have been turned on since the page was drawn. */
function GuestsSeeArrivals({ folder: shown }: { folder: Folder }): VNode | null {
  const folder = useFolder(shown.id).value ?? shown;
  if (folder.visibility !== 'PUBLIC') return null;
  return <Notice>This folder’s public link is on, so anyone who has that link sees what arrives.</Notice>;
}

function RequestLinkDialog({ request }: { request: FileRequest }): VNode {
  return (
    <Dialog title="Your link is ready">
      <p>
        Send it to whoever has the files. They arrive in the folder <Named>{request.folderName}</Named>.
      </p>
      <CopyField label="Request link" text={request.url} />
    </Dialog>
  );
}

type Terms = Omit<NewFileRequest, 'folderId'>;

async function requestIntoNewFolder(terms: Terms): Promise<FileRequest> {
  const { id: folderId } = await createNumberedFolder(api, { name: terms.title.replace(/[/\\]/g, '-') });
  return api.createRequest({ folderId, ...terms }).catch(async (error: unknown) => {
    // Nobody has its address yet, and each refused try would leave another one behind.
    await api.deleteFolder(folderId);
    throw error;
  });
}

/** Without `into`, it offers a new folder or any of the reader's own. */
function AskDialog({ into }: { into?: Folder }): VNode {
  const me = useMe();
  const [folder, setFolder] = useState(into);
  const [hours, setHours] = useState(String(REQUEST_DEFAULTS.lifetimeMs / HOUR_MS));

  async function create(entered: Entered): Promise<void> {
    const terms = {
      title: entered('title').trim(),
      message: entered('message').trim() || undefined,
      expiresAt: hoursFromNow(hours),
      maxFiles: Number(entered('maxFiles')),
      maxBytes: Math.round(Number(entered('gigabytes')) * GB),
    };
    const made = await (folder
      ? api.createRequest({ folderId: folder.id, ...terms })
      : requestIntoNewFolder(terms));
    openDialog(<RequestLinkDialog request={made} />);
  }

  return (
    <FormDialog title="Ask for files" action="Create link" onSubmit={create}>
      <p class="muted">
        Anyone with the link can send you files. They need no account, and see none of yours.
      </p>
      <Field
        label="Title"
        name="title"
        dir="auto"
        maxLength={LIMITS.requestTitleLength}
        required
        defaultValue={`Files for ${me.username}`}
        onFocus={(event) => event.currentTarget.select()}
      />
      <TextArea label="Message" name="message" placeholder="Optional" maxLength={LIMITS.messageLength} />
      {!into && (
        <FolderSelect
          label="Put them in"
          none="A new folder with that title"
          value={folder}
          onChange={setFolder}
        />
      )}
      {folder && <GuestsSeeArrivals key={folder.id} folder={folder} />}
      <div class="limits">
        <Select label="Closes" value={hours} options={LIFETIMES} onChange={setHours} />
        <Field
          label="Max files"
          name="maxFiles"
          type="number"
          required
          min={1}
          max={LIMITS.filesPerRequest}
          defaultValue={String(REQUEST_DEFAULTS.maxFiles)}
        />
        <Field
          label="Max GB"
          name="gigabytes"
          type="number"
          required
          min={0.001}
          step="any"
          defaultValue={String(REQUEST_DEFAULTS.maxBytes / GB)}
        />
      </div>
    </FormDialog>
  );
}

export function AskButton({ into }: { into?: Folder }): VNode {
  return (
    <Button icon="inbox" onClick={() => openDialog(<AskDialog into={into} />)}>
      Ask for files
    </Button>
  );
}
