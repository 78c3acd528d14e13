import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DownloadTarget } from '../../client/index.ts';
import { sleep } from '../../client/transport/retry.ts';
import { DOWNLOAD_PAUSE_MS } from '../common/times.ts';
import { api } from '../state/api.ts';
import { explain } from '../state/failure.ts';
import { hasTasks, toastFailure } from '../state/feedback.ts';
import { invalidate } from '../state/queries.ts';
import { Button } from '../ui/Button.tsx';
import { isUploading } from './queue.ts';

interface DownloadButtonProps {
  /** What to download, or a way to get its URL. */
  target: DownloadTarget | (() => Promise<string>);
  label?: string;
  onBegun?: () => void;
  children?: string;
}

/** Without children it is an icon, named by `label`. */
export function DownloadButton({ target, label, onBegun, children }: DownloadButtonProps): VNode {
  const [phase, setPhase] = useState<'ready' | 'asking' | 'begun'>('ready');

  async function save(): Promise<void> {
    setPhase('asking');
    try {
      const url = typeof target === 'function' ? await target() : (await api.downloadLink(target)).url;
      // Even a navigation that turns out to be a download ends the page's transfers in some browsers.
      open(url, isUploading() || hasTasks() ? '_blank' : '_self');
      setPhase('begun');
      onBegun?.();
      await sleep(DOWNLOAD_PAUSE_MS);
    } catch (error) {
      toastFailure(explain(error).message);
      invalidate();
    }
    setPhase('ready');
  }

  return (
    <Button
      icon={phase === 'begun' ? 'check' : 'download'}
      tone={children ? undefined : 'quiet'}
      label={label}
      unavailable={phase !== 'ready'}
      onClick={() => void save()}
    >
      {children && (phase === 'begun' ? 'Started' : children)}
    </Button>
  );
}
