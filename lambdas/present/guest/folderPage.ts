import { scripts } from 'strata:web-guest';
import { lastSegment } from '../../../lib/rules/text/paths.ts';
import { bucketOrigin } from '../../../lib/services/config.ts';
import type { OpenedFolder } from '../../../lib/services/files/head.ts';
import type { Directory } from '../../../lib/services/folders/directory.ts';
import { formatSize, plural, visibleName } from '../../../lib/wording/figures.ts';
import type { HttpResponse } from '../../middleware/responses.ts';
import { html, type Markup } from '../html.ts';
import { cardPictureUrl } from './addresses.ts';
import { guestPage } from './document.ts';
import { breadcrumbs, directoryName, inReadingOrder, items } from './folderListing.ts';
import { icon } from './icons.ts';
import { ending, facts, keptPassword, signedInNote } from './parts.ts';

const VIEWER = html`<dialog class="viewer" aria-labelledby="viewed">
  <div class="bar">
    <div aria-live="polite" aria-atomic="true">
      <h2 id="viewed"></h2>
      <p class="place"></p>
    </div>
    <button class="save-viewed round" aria-label="Download">${icon('download')}</button>
    <button class="close round" aria-label="Close" autofocus>${icon('close')}</button>
  </div>
  <div class="stage"></div>
  <button class="previous round" aria-label="Previous">${icon('previous')}</button>
  <button class="next round" aria-label="Next">${icon('next')}</button>
  <p class="begun floating" role="status"></p>
</dialog>`;

const ZIP_PANEL = html`<section
  class="zip"
  aria-label="Zip download"
  data-worker="${scripts.zipWorker}"
  hidden
>
  <p class="state" role="status"></p>
  <button class="secondary"></button>
  <progress aria-label="Downloaded so far"></progress>
  <p class="figures"></p>
</section>`;

function scriptPolicy(): string[] {
  return [
    // The client checks each file's hash with WebAssembly. This allows no `eval`.
    "script-src 'self' 'wasm-unsafe-eval'",
    `connect-src 'self' ${bucketOrigin()}`,
    // A zip is saved by a frame that the worker answers.
    "worker-src 'self'",
    `frame-src 'self' ${bucketOrigin()}`,
    'trusted-types zip-worker',
  ];
}

function totalInWords({ files, bytes, isPartial }: Directory['total']): string[] {
  if (isPartial && files === 0) return [];
  return [plural(files, 'file'), formatSize(bytes)].map((figure) => (isPartial ? `Over ${figure}` : figure));
}

function noteToMember({ folder, role, link }: OpenedFolder, { files }: Directory): Markup | undefined {
  if (role === 'GUEST') return undefined;
  const leftOut = files.filter(({ inLink }) => inLink === false).length;
  const differences = link
    ? [
        folder.passwordHash !== null && 'Guests are asked for the password.',
        leftOut > 0 && `Guests do not see ${leftOut} of these files.`,
      ]
    : ['Its link is off, so guests see nothing.'];
  return signedInNote('this folder', `/#/folders/${folder.folderId}`, differences);
}

export function folderPage(
  origin: string,
  opened: OpenedFolder,
  directory: Directory,
  password: string | undefined,
): HttpResponse {
  const { folder, link } = opened;
  const listing = { ...inReadingOrder(directory), folder, password };
  const { prefix, files, total } = listing;
  const title = prefix === '' ? visibleName(folder.name) : directoryName(prefix);
  const endMs = link?.linkExpiresAtMs ?? null;
  const content = html`<main class="folder" data-folder="${folder.folderId}" data-prefix="${prefix}">
      ${noteToMember(opened, directory)} ${breadcrumbs(listing)}
      <div class="heading">
        <div>
          <h1 tabindex="-1"><bdi>${title}</bdi></h1>
          ${facts([...totalInWords(total), endMs !== null && ending('The link ends', endMs)])}
        </div>
        ${(total.files > 0 || total.isPartial) && html`<button class="save-all primary" disabled>${icon('download')}Download all</button>`}
      </div>
      <noscript><p>With JavaScript, this page can also download all the files as one zip.</p></noscript>
      ${items(listing)}
      <form id="unlocked" method="post" hidden>${keptPassword(password)}</form>
    </main>
    <p class="begun floating" role="status"></p>
    ${ZIP_PANEL} ${VIEWER}`;

  const cover = folder.passwordHash === null ? files.find((file) => file.thumbnailUrl)?.entry : undefined;
  const pictureUrl = cover && cardPictureUrl(origin, cover.fileId, lastSegment(cover.place.path));
  return guestPage({
    title,
    content,
    card: { description: totalInWords(total).join(' · '), pictureUrl },
    script: { url: scripts.folderPage, policy: scriptPolicy() },
  });
}
