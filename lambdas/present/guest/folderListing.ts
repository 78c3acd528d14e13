import { MINUTE_MS } from '../../../lib/contract/limits.ts';
import { pathOf } from '../../../lib/contract/routes.ts';
import type { Folder } from '../../../lib/model/folders.ts';
import { mayHavePictures } from '../../../lib/rules/pictures.ts';
import { directoriesAbove, lastSegment } from '../../../lib/rules/text/paths.ts';
import type { Directory, ShownFile } from '../../../lib/services/folders/directory.ts';
import { formatSize, visibleName } from '../../../lib/wording/figures.ts';
import { html, type Markup } from '../html.ts';
import { folderPath, sharePath } from './addresses.ts';
import { icon, iconOfType } from './icons.ts';

/** An older picture that has no thumbnail is not about to get one. */
const NEW_MS = 10 * MINUTE_MS;

export interface Listing extends Directory {
  readonly folder: Folder;
  readonly password: string | undefined;
}

export const directoryName = (prefix: string): string => visibleName(lastSegment(prefix.slice(0, -1)));

/** A link cannot carry a password, so in a locked folder each is a button of the form that holds it. */
function link({ password }: Listing, className: string, path: string, content: Markup | string): Markup {
  return password
    ? html`<button class="${className}" form="unlocked" formaction="${path}">${content}</button>`
    : html`<a class="${className}" href="${path}">${content}</a>`;
}

export function breadcrumbs(listing: Listing): Markup | undefined {
  const { folder, prefix } = listing;
  if (prefix === '') return undefined;
  const crumbs = ['', ...directoriesAbove(prefix.slice(0, -1)).map((path) => `${path}/`)].map((above) => {
    const name = above === '' ? visibleName(folder.name) : directoryName(above);
    return html`<li>
      ${link(listing, 'enter', folderPath(folder, { prefix: above }), html`<bdi>${name}</bdi>`)}
    </li>`;
  });
  return html`<nav aria-label="Folders above">
    <ol class="crumbs">
      ${crumbs}
    </ol>
  </nav>`;
}

function directoryItem(listing: Listing, prefix: string): Markup {
  const content = html`<span class="face">${icon('directory')}</span>
    <span class="name"><bdi>${directoryName(prefix)}</bdi></span> <span class="size">Folder</span>`;
  return html`<li class="directory">
    ${link(listing, 'enter', folderPath(listing.folder, { prefix }), content)}
  </li>`;
}

function fileItem(listing: Listing, { entry, version, thumbnailUrl }: ShownFile): Markup {
  const { fileId, place } = entry;
  const name = visibleName(lastSegment(place.path));
  const thumbnail = thumbnailUrl && html`<img src="${thumbnailUrl}" alt="" loading="lazy" />`;
  const content = html`<span class="face">${iconOfType(version.mimeType)}${thumbnail}</span>
    <span class="name"><bdi>${name}</bdi></span> <span class="size">${formatSize(version.size)}</span>`;
  const saving = html`${icon('download')}<span class="visually-hidden">Download ${name}</span>`;
  const isAwaited =
    !thumbnailUrl &&
    mayHavePictures(version.mimeType, version.size) &&
    Date.now() - version.createdAtMs < NEW_MS;
  return html`<li class="file" id="file-${fileId}" ${isAwaited && 'data-awaits-thumbnail'}>
    ${link(listing, 'view', sharePath(fileId, name), content)}
    ${link(listing, 'save round', pathOf('download', { fileId }), saving)}
  </li>`;
}

/** The style sheet lays the list out by these buttons, so they need no script. */
function layoutChoice({ files }: Listing): Markup {
  const pictures = files.filter(({ version }) => version.mimeType.startsWith('image/')).length;
  const usual = pictures > 0 && pictures >= files.length / 2 ? 'Gallery' : 'List';
  const choices = ['Gallery', 'List'].map(
    (name) =>
      html`<label
        ><input type="radio" name="layout" value="${name}" ${name === usual && 'checked'} />${name}</label
      >`,
  );
  return html`<div class="layouts" role="radiogroup" aria-label="Layout">${choices}</div>`;
}

/** As a file manager sorts, with `2.jpg` before `10.jpg`. Pages are cut by code point, so each is sorted by itself. */
export function inReadingOrder(directory: Directory): Directory {
  const collator = new Intl.Collator('en', { numeric: true });
  return {
    ...directory,
    directories: directory.directories.toSorted((a, b) => collator.compare(a, b)),
    files: directory.files.toSorted((a, b) => collator.compare(a.entry.place.path, b.entry.place.path)),
  };
}

export function items(listing: Listing): Markup {
  const { folder, directories, files, next, total } = listing;
  if (total.files === 0 && !total.isPartial) return html`<p class="empty">This folder has no files yet.</p>`;
  return html`${layoutChoice(listing)}
    <ul class="items">
      ${directories.map((directory) => directoryItem(listing, directory))}
      ${files.map((file) => fileItem(listing, file))}
    </ul>
    <p class="empty no-rows">No more files.</p>
    ${next && link(listing, 'more secondary', folderPath(folder, next), 'More files')}`;
}
