import { DOWNLOAD_PAUSE_MS } from '../common/times.ts';
import { enhanceListing, showDirectory, showMore } from './listing.ts';
import { addressOf, find } from './page.ts';
import { closeViewer, openViewer } from './viewer.ts';
import { downloadAll, isZipping } from './zip/downloadAll.ts';

/** Lets a press on a file's download link through, unless it repeats the last. */
function followDownload(link: Element, press: Event): void {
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

/** What each kind of link does in the place of leaving the page. */
const ACTIONS: Record<string, (link: Element) => unknown> = {
  '.enter': (link) => showDirectory(addressOf(link), { isNew: true }),
  '.more': (link) => showMore().catch(() => location.assign(addressOf(link))),
  '.view': (link) => link.parentElement && openViewer(link.parentElement),
  '.save-all': downloadAll,
};

document.addEventListener('click', (event) => {
  const { target, ctrlKey, metaKey, shiftKey, altKey } = event;
  if (!(target instanceof Element) || ctrlKey || metaKey || shiftKey || altKey) return;
  const saving = target.closest('.save');
  if (saving) followDownload(saving, event);

  for (const [selector, act] of Object.entries(ACTIONS)) {
    const link = target.closest(selector);
    if (!link) continue;
    event.preventDefault();
    act(link);
  }
});

addEventListener('popstate', () => {
  closeViewer();
  void showDirectory(location.href, { isNew: false });
});

enhanceListing();
