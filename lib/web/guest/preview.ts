import { CANNOT_SHOW, keepPlaying } from '../common/keepPlaying.ts';
import { fetchPage, hasFailed, messageOf, note } from './page.ts';

/** For as long as the link gives the same bytes. */
async function freshUrl(preview: HTMLElement, pageAddress: string): Promise<string> {
  const fresh = (await fetchPage(pageAddress)).querySelector<HTMLElement>('.preview');
  const url = fresh?.querySelector('audio, video')?.getAttribute('src');
  if (!url || fresh?.dataset.version !== preview.dataset.version)
    throw new Error('The file has changed. Reload the page.');
  return url;
}

function enhancePlayer(player: HTMLMediaElement, preview: HTMLElement, pageAddress: string): void {
  const giveUp = (error: unknown): void => preview.replaceChildren(note(messageOf(error)));
  keepPlaying(player, () => freshUrl(preview, pageAddress), giveUp);

  function noteMissingPicture(): void {
    if (player instanceof HTMLVideoElement && player.videoWidth === 0 && !preview.querySelector('.note'))
      preview.append(note('This browser plays only the sound of this file. Download it to watch it.'));
  }

  player.addEventListener('loadeddata', noteMissingPicture);
  if (player.readyState >= player.HAVE_CURRENT_DATA) noteMissingPicture();
}

/** Puts a note in the place of what this browser turns out not to show. `pageAddress` is where the preview came from. */
export function enhancePreview(preview: HTMLElement, pageAddress: string): void {
  const giveWay = (): void => preview.replaceChildren(note(CANNOT_SHOW));
  const shown = preview.firstElementChild;
  if (shown instanceof HTMLMediaElement) enhancePlayer(shown, preview, pageAddress);
  else if (shown instanceof HTMLImageElement) {
    shown.addEventListener('error', giveWay);
    if (hasFailed(shown)) giveWay();
  } else if (shown?.matches('.pdf') && !navigator.pdfViewerEnabled) giveWay();
}
