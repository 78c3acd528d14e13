import { sleep } from '../../client/transport/retry.ts';
import { showMore } from './listing.ts';
import { addressOf, fetchPage, find, messageOf, note } from './page.ts';
import { enhancePreview } from './preview.ts';

/** A key that is held down must not cost a request for each file that it passes. */
const SETTLE_MS = 80;

const MIN_SWIPE_PIXELS = 48;

const KEY_STEPS: Record<string, number | undefined> = { ArrowLeft: -1, ArrowRight: 1 };

const dialog = find('.viewer') as HTMLDialogElement;
const stage = find('.stage');

let viewed: Element | undefined;
let ahead: { file: Element; preview: Promise<HTMLElement> } | undefined;

const files = (): Element[] => [...document.querySelectorAll('.file')];
const hasMore = (): boolean => document.querySelector('.more') !== null;

/** It is taken from the file's own page, so both show the same. */
async function loadPreview(file: Element): Promise<HTMLElement> {
  const address = addressOf(find('.view', file));
  const found = (await fetchPage(address)).querySelector<HTMLElement>('.preview');
  if (!found) return note('This file has no preview. Download it to open it.');
  const preview = document.importNode(found, true);
  enhancePreview(preview, address);
  await preview
    .querySelector('img')
    ?.decode()
    .catch(() => undefined);
  return preview;
}

const previewOrNote = (file: Element): Promise<HTMLElement> =>
  loadPreview(file).catch((error: unknown) => note(messageOf(error)));

function describe(file: Element): void {
  const all = files();
  const position = `${all.indexOf(file) + 1} of ${all.length}${hasMore() ? '+' : ''}`;
  find('h2', dialog).replaceChildren(find('.name bdi', file).cloneNode(true));
  find('.place').textContent = `${position} · ${find('.size', file).textContent}`;
  // A button that is really disabled would drop the focus.
  find('.previous').ariaDisabled = String(file === all[0]);
  find('.next').ariaDisabled = String(file === all.at(-1) && !hasMore());
}

/** Its thumbnail stands in until the preview is there. */
async function show(file: Element, direction = 1): Promise<void> {
  viewed = file;
  describe(file);
  if (stage.contains(document.activeElement)) find('.close').focus();
  stage.replaceChildren(find('.face', file).cloneNode(true));
  const loading = ahead?.file === file ? ahead.preview : undefined;
  ahead = undefined;
  if (!loading) await sleep(SETTLE_MS);
  if (viewed !== file) return;
  const preview = await (loading ?? previewOrNote(file));
  if (viewed !== file) return;
  stage.replaceChildren(preview);

  const all = files();
  const next = all[all.indexOf(file) + direction];
  if (next?.querySelector('img')) ahead = { file: next, preview: previewOrNote(next) };
}

async function step(direction: number): Promise<void> {
  const from = viewed;
  if (!from) return;
  if (direction > 0 && from === files().at(-1)) await showMore('.file');
  const all = files();
  const next = all[all.indexOf(from) + direction];
  if (next && viewed === from) await show(next, direction);
  // The pages that were left may have held no file.
  else if (viewed === from) describe(from);
}

function go(direction: number): void {
  step(direction).catch((error: unknown) => stage.replaceChildren(note(messageOf(error))));
}

/** Calls back with 1 for a swipe to the left, and -1 for one to the right. */
function onSwipe(area: HTMLElement, swiped: (step: number) => void): void {
  let start: Touch | undefined;
  area.addEventListener(
    'touchstart',
    ({ touches, target }) => {
      // A finger there is moving about a zoomed picture, or along a recording.
      const isTaken = (visualViewport?.scale ?? 1) > 1.05 || target instanceof HTMLMediaElement;
      start = touches.length === 1 && !isTaken ? touches[0] : undefined;
    },
    { passive: true },
  );
  area.addEventListener('touchend', ({ changedTouches }) => {
    const end = changedTouches[0];
    if (!start || !end) return;
    const across = start.clientX - end.clientX;
    const down = start.clientY - end.clientY;
    if (Math.abs(across) >= Math.max(MIN_SWIPE_PIXELS, 2 * Math.abs(down))) swiped(Math.sign(across));
  });
}

export function openViewer(file: Element): void {
  void show(file);
  dialog.showModal();
}

export const closeViewer = (): void => dialog.close();

find('.previous').addEventListener('click', () => go(-1));
find('.next').addEventListener('click', () => go(1));
find('.close').addEventListener('click', closeViewer);
find('.save-viewed').addEventListener('click', () => viewed && find('.save', viewed).click());
onSwipe(stage, go);

document.addEventListener('keydown', ({ key, target, altKey, metaKey }) => {
  const direction = KEY_STEPS[key];
  // There the arrows seek, or move through the browser's history.
  if (direction && !(target instanceof HTMLMediaElement || altKey || metaKey)) go(direction);
});

dialog.addEventListener('close', () => {
  if (viewed) find('.view', viewed).focus();
  viewed = ahead = undefined;
  stage.replaceChildren();
});
