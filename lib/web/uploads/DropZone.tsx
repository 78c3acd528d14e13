import type { VNode } from 'preact';
import { formatSize } from '../../wording/figures.ts';
import { useMe } from '../state/session.ts';
import { Layers } from '../ui/Icon.tsx';
import { UploadButtons } from './FilePicker.tsx';
import { NewFileOptions } from './NewFileOptions.tsx';
import { uploadOutsideFolders } from './outsideFolders.tsx';

export function DropZone(): VNode {
  const me = useMe();
  const { maxUploadSize, maxChunkedUploadSize, domains } = me.server;
  const maxBytes = Math.min(me.plan.maxFileSize, Math.max(maxUploadSize, maxChunkedUploadSize));
  return (
    <section class="card" aria-label="Upload">
      <div class="drop-zone">
        <div>
          <h2>
            <span class="pointer-only">Drop or paste files anywhere</span>
            <span class="touch-only">Add files</span>
          </h2>
          <p class="muted">Up to {formatSize(maxBytes)} each. A directory becomes a folder.</p>
        </div>
        <div class="cluster">
          <UploadButtons onPick={uploadOutsideFolders} />
        </div>
        <Layers />
      </div>
      <NewFileOptions domains={domains} />
    </section>
  );
}
