import { scripts } from 'strata:web-guest';
import { pathOf } from '../../../lib/contract/routes.ts';
import { sooner } from '../../../lib/rules/expiry.ts';
import { isUsedUp, linkEndsAt } from '../../../lib/rules/link.ts';
import { fileEndsAt } from '../../../lib/rules/timeline.ts';
import { bucketOrigin } from '../../../lib/services/config.ts';
import type { OpenedFile } from '../../../lib/services/files/head.ts';
import { nameOf } from '../../../lib/services/files/view.ts';
import { formatSize, plural, visibleName } from '../../../lib/wording/figures.ts';
import type { HttpResponse } from '../../middleware/responses.ts';
import { html, type Markup } from '../html.ts';
import { cardPictureUrl } from './addresses.ts';
import { guestPage } from './document.ts';
import { ending, facts, instant, keptPassword, signedInNote } from './parts.ts';
import { previewOf } from './preview.ts';

function linkEndOf({ file, latest, link }: OpenedFile): number | null {
  if (link?.kind === 'folder') return sooner(link.linkExpiresAtMs, fileEndsAt(file));
  return link ? linkEndsAt(file, latest) : null;
}

/** Tells whichever comes first. */
function endOf(opened: OpenedFile): Markup | string {
  const linkEndMs = linkEndOf(opened);
  const deletedAtMs = fileEndsAt(opened.file);
  if (linkEndMs !== null && linkEndMs !== deletedAtMs) return ending('The link ends', linkEndMs);
  return deletedAtMs === null ? 'Does not expire' : ending('The file is deleted', deletedAtMs);
}

function differencesForGuests({ file, link, downloads }: OpenedFile): (string | false)[] {
  if (!link) return ['This link gives guests nothing.'];
  if (isUsedUp(file, downloads)) return ['Its download limit is used up, so guests get nothing.'];
  return [
    link.passwordHash !== null && 'Guests are asked for the password.',
    file.maxDownloads !== null && 'Your own downloads are not counted.',
  ];
}

/** The button posts, so that nothing which merely follows links can spend a download. */
export async function sharePage(
  origin: string,
  opened: OpenedFile,
  password: string | undefined,
): Promise<HttpResponse> {
  const { file, latest, link, downloads, role } = opened;
  const title = visibleName(nameOf(opened));
  const size = formatSize(latest.size);
  const preview = await previewOf(opened);
  const content = html`<main>
    ${role !== 'GUEST' && signedInNote('this file', `/#/files/${file.fileId}`, differencesForGuests(opened))}
    <h1 dir="auto">${title}</h1>
    ${facts([
      size,
      html`Changed ${instant(latest.createdAtMs)}`,
      file.maxDownloads !== null &&
        html`<span class="left"
          >${plural(Math.max(0, file.maxDownloads - downloads), 'download')} left</span
        >`,
      endOf(opened),
    ])}
    ${preview}
    <form method="post" action="${pathOf('download', { fileId: file.fileId })}">
      ${keptPassword(password)}
      <button class="primary">Download</button>
      <p class="begun" role="status"></p>
    </form>
    ${(file.allowSuggestions || role === 'SUGGESTER') && html`<p class="aside" data-file="${file.fileId}" data-version-number="${String(latest.versionNumber)}">Have an account here? <a href="/#/files/${file.fileId}">Suggest a change</a></p>`}
  </main>`;

  const isOpenPicture =
    preview && latest.mimeType.startsWith('image/') && (link ?? file).passwordHash === null;
  const pictureUrl = isOpenPicture ? cardPictureUrl(origin, file.fileId, title) : undefined;
  const bucket = bucketOrigin();
  const policy = [
    "script-src 'self'",
    `connect-src 'self' ${bucket}`,
    `frame-src ${bucket}`,
    "trusted-types 'none'",
  ];
  return guestPage({
    title,
    content,
    card: { description: size, pictureUrl },
    script: { url: scripts.filePage, policy },
  });
}
