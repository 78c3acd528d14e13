import { DOWNLOAD_PAUSE_MS } from '../common/timing.ts';
import { find } from './dom.ts';
import { isZipping } from './zip/downloadAll.ts';

/** Lets a press on a file's download link through, unless it repeats the last. */
export function followDownload(link: Element, press: Event): void {
  if (link.ariaDisabled) {
    press.preventDefault();
    return;
  }
  // A download starts out as a navigation, which must not be this page's while it feeds a zip.
  link.setAttribute(link.matches('a') ? 'target' : 'formtarget', isZipping() ? '_blank' : '_self');
  link.ariaDisabled = 'true';

  const status = document.querySelector('.viewer[open] .begun') ?? find('body > .begun');
  const news = new Text(`Downloading ${find('.name', link.parentElement ?? undefined).textContent}`);
  status.replaceChildren(news);
  setTimeout(() => {
    link.ariaDisabled = null;
    news.remove();
  }, DOWNLOAD_PAUSE_MS);
}
