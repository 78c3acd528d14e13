import { sleep } from '../../client/transport/retry.ts';
import { noteDownload } from '../common/browserStorage.ts';
import { DOWNLOAD_PAUSE_MS } from '../common/times.ts';
import { fetchPage, find, Refused, showLocalTimes } from './page.ts';
import { enhancePreview } from './preview.ts';

/** The browser does not tell a page when the server has answered, so the count is read until it moves. */
const RECOUNTS = 4;

const form = find('form');
const button = find('button', form);
const left = document.querySelector('.left');

/** Gives whether the link has anything more to give. */
async function recount(shown: Element): Promise<boolean> {
  const before = shown.textContent;
  for (let tries = 0; tries < RECOUNTS && shown.textContent === before; tries++) {
    if (tries > 0) await sleep(DOWNLOAD_PAUSE_MS);
    try {
      shown.textContent = (await fetchPage(location.pathname)).querySelector('.left')?.textContent ?? '';
    } catch (error) {
      if (!(error instanceof Refused)) break;
      shown.textContent = 'No downloads left';
      return false;
    }
  }
  return true;
}

async function followDownload(): Promise<void> {
  // A button that is really disabled would drop the focus.
  button.ariaDisabled = 'true';
  find('.begun').textContent = 'Your download has started.';
  const { file, versionNumber } = document.querySelector<HTMLElement>('.aside')?.dataset ?? {};
  if (file) noteDownload(file, Number(versionNumber));

  await sleep(DOWNLOAD_PAUSE_MS);
  const isCounted = left && !document.querySelector('.member');
  if (isCounted && !(await recount(left))) return;
  button.textContent = 'Download again';
  button.ariaDisabled = null;
}

form.addEventListener('submit', (event) => {
  if (button.ariaDisabled) event.preventDefault();
  else void followDownload();
});

showLocalTimes();

const preview = document.querySelector<HTMLElement>('.preview');
if (preview) enhancePreview(preview, location.pathname);
