import { MB } from '../../../contract/limits.ts';
import { formatSize, plural } from '../../../wording/figures.ts';
import { saveBlob } from '../../common/saveBlob.ts';
import { find, messageOf, typedPassword } from '../page.ts';
import { prepareZip } from './folderZip.ts';
import { type Save, startStreamedSave } from './streamedSave.ts';

const panel = find('.zip');
const state = find('.state', panel);
const figures = find('.figures', panel);
const button = find('button', panel);
const progress = find('progress', panel) as HTMLProgressElement;

let running: AbortController | undefined;

export const isZipping = (): boolean => running !== undefined;

function report(phase: 'running' | 'done' | 'failed', words: string, details = ''): void {
  panel.hidden = false;
  panel.dataset.phase = phase;
  state.role = phase === 'failed' ? 'alert' : 'status';
  state.textContent = words;
  figures.textContent = details;
  button.textContent = phase === 'running' ? 'Cancel' : 'Close';
}

function dismiss(): void {
  if (panel.contains(document.activeElement)) document.querySelector<HTMLElement>('.save-all')?.focus();
  panel.hidden = true;
}

function metered(size: number): TransformStream<Uint8Array, Uint8Array> {
  let bytes = 0;
  return new TransformStream({
    transform(chunk, controller) {
      bytes += chunk.length;
      progress.value = bytes / size;
      figures.textContent = `${formatSize(bytes)} of ${formatSize(size)}`;
      controller.enqueue(chunk);
    },
  });
}

/** A phone ends a page that holds much more. */
const MAX_BLOB_BYTES = 500 * MB;

const BLOB_LIMIT = `This browser has to hold the whole zip in memory, so its limit is ${formatSize(MAX_BLOB_BYTES)}.`;

/** For a browser that cannot stream a download. Nothing is saved until the zip is whole. */
function blobSave({ name, size }: { name: string; size: number }): Save {
  if (size > MAX_BLOB_BYTES) {
    throw new Error(
      `${BLOB_LIMIT} This one is ${formatSize(size)}. Open the link in another browser, or outside a private window, or download the files one by one.`,
    );
  }
  return async (zip) => {
    const parts: Blob[] = [];
    await zip.pipeTo(new WritableStream({ write: (chunk) => void parts.push(new Blob([chunk.slice()])) }));
    saveBlob(new Blob(parts, { type: 'application/zip' }), name);
  };
}

async function saveZip(job: AbortController): Promise<void> {
  const { folder: folderId = '', prefix = '' } = find('main').dataset;
  const name = `${find('h1').textContent}.zip`;
  progress.removeAttribute('value');
  report('running', 'Listing the files…');
  const zip = await prepareZip({ folderId, prefix, password: typedPassword(), signal: job.signal });
  const file = { name, size: zip.size };

  const streamed = await startStreamedSave(panel.dataset.worker ?? '', file, job);
  const save = streamed ?? blobSave(file);
  const files = plural(zip.files, 'file');
  report('running', `Downloading ${files}. Keep this page open. ${streamed ? '' : BLOB_LIMIT}`);
  await save(zip.stream().pipeThrough(metered(zip.size)));
  report('done', `Downloaded ${files}.`, `Look for ${name} in your downloads.`);
}

/** Zips the directory that is on show, with all that lies below it. */
export async function downloadAll(): Promise<void> {
  if (running) {
    button.focus();
    return;
  }
  const job = (running = new AbortController());
  try {
    await saveZip(job);
  } catch (error) {
    job.abort(error);
    const reason: unknown = job.signal.reason;
    if (reason instanceof DOMException && reason.name === 'AbortError') dismiss();
    else
      report(
        'failed',
        `The download failed. ${messageOf(reason)}`,
        'If a part of the zip was saved, delete it.',
      );
  }
  running = undefined;
}

button.addEventListener('click', () => (running ? running.abort() : dismiss()));
addEventListener('pagehide', () => running?.abort());
addEventListener('beforeunload', (event) => {
  if (running) event.preventDefault();
});
