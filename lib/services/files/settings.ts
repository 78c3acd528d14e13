import { ApiError } from '../../contract/errors.ts';
import type { FileChanges } from '../../contract/files/requests.ts';
import type { FileHead } from '../../model/files.ts';
import type { User } from '../../model/principals.ts';
import { endOf, readWantedExpiry } from '../../rules/expiry.ts';
import { changeLink, hasOwnProtection, isLinkOpen, withPublished } from '../../rules/link.ts';
import { readPlainSettings } from '../../rules/shareSettings.ts';
import { fileEndsAt } from '../../rules/timeline.ts';
import { assertBaseVersion } from '../../rules/versions.ts';
import { transact } from '../../store/transact.ts';
import { saveWithEnd } from './expiry.ts';
import { type OpenedFile, openFile } from './head.ts';
import { move } from './move.ts';
import { saveFile } from './save.ts';
import type { FileDescription } from './view.ts';

/** What a folder's editor may change too. */
const ARRANGING: readonly string[] = ['name', 'folderId', 'path'] satisfies (keyof FileChanges)[];

/** `PUBLIC` for a file that is public publishes nothing, so that settings which are sent back show no draft. */
function withLinkChanges({ file, latest, nowMs }: OpenedFile, requested: FileChanges): FileHead {
  const { publish = false, visibility = publish ? 'PUBLIC' : undefined, linkExpiresAt } = requested;
  if (publish && visibility !== 'PUBLIC')
    throw new ApiError('INVALID_FIELD', 'publish makes the file PUBLIC. Give it or visibility, not both.');
  if (publish) assertBaseVersion(requested.baseVersion ?? null, latest);
  const next = { ...file, ...changeLink(file, { visibility, linkExpiresAt }, nowMs) };
  const opens = visibility === 'PUBLIC' && !isLinkOpen(file, nowMs);
  return opens || publish ? withPublished(next, latest) : next;
}

export async function updateFile(
  fileId: string,
  principal: User,
  requested: FileChanges,
): Promise<FileDescription> {
  const changes = await readPlainSettings(requested);
  const onlyArranges = Object.entries<unknown>(requested).every(
    ([field, value]) => value === undefined || ARRANGING.includes(field),
  );
  return transact(async (work) => {
    const opened = await openFile(fileId, principal, onlyArranges ? 'arrange' : 'manage');
    const { file: old, nowMs } = opened;
    const moved = await move(work, opened, requested, principal);
    const changed = { ...withLinkChanges(opened, requested), ...changes, ...moved };
    // Taking a protection off shows the latest version, and none of those that it kept in.
    const isUnlocked = hasOwnProtection(old) && !hasOwnProtection(changed);
    const next = isUnlocked ? { ...changed, withheldThrough: opened.latest.versionNumber - 1 } : changed;
    const expiry = readWantedExpiry(requested, nowMs);
    const keepsEnd = expiry === null || endOf(expiry, nowMs) === fileEndsAt(old);
    const cause = { by: principal.username };
    if (keepsEnd) work.add(saveFile(old, next, cause));
    const saved = keepsEnd
      ? { file: next }
      : await saveWithEnd(work, opened, next, endOf(expiry, nowMs), cause);
    return { ...opened, ...saved, isFolderMember: saved.file.place !== null };
  });
}
