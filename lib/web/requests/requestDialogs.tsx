import type { VNode } from 'preact';
import type { FileRequest, Folder } from '../../client/index.ts';
import { api } from '../api.ts';
import { useFolder } from '../folders/listing.ts';
import { toast } from '../state/toast.ts';
import { CopyField } from '../ui/Copy.tsx';
import { Dialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/FileName.tsx';
import { Notice } from '../ui/Notice.tsx';

/** The folder is read again, as its link may have been turned on since the page was drawn. */
export function GuestsSeeArrivals({ folder: shown }: { folder: Folder }): VNode | null {
  const folder = useFolder(shown.id).value ?? shown;
  if (folder.visibility !== 'PUBLIC') return null;
  return <Notice>This folder’s public link is on, so anyone who has that link sees what arrives.</Notice>;
}

export function RequestLinkDialog({ request }: { request: FileRequest }): VNode {
  return (
    <Dialog title="Your link is ready">
      <p>
        Send it to whoever has the files. They arrive in the folder <Named>{request.folderName}</Named>.
      </p>
      <CopyField label="Request link" text={request.url} />
    </Dialog>
  );
}

export function askToClose({ id, title }: FileRequest): void {
  async function close(): Promise<void> {
    await api.closeRequest(id);
    toast('Request closed');
  }
  openDialog(
    <FormDialog title="Close this request?" action="Close request" destructive onSubmit={close}>
      <p>
        The link of <Named>{title}</Named> takes no more files, and uploads under way stop. What has arrived
        stays.
      </p>
    </FormDialog>,
  );
}
