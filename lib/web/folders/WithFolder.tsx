import type { VNode } from 'preact';
import type { Folder } from '../../client/index.ts';
import { useFolder } from '../state/folders.ts';
import { NotFound } from '../ui/PageTitle.tsx';
import { Pending } from '../ui/States.tsx';

/** Loads the folder that a page is about. */
export function WithFolder(props: { folderId: string; children: (folder: Folder) => VNode }): VNode {
  const loading = useFolder(props.folderId);
  if (loading.value && 'role' in loading.value) return props.children(loading.value);
  if (loading.value ?? ['NOT_FOUND', 'PASSWORD_REQUIRED'].includes(loading.failure?.code ?? '')) {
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
