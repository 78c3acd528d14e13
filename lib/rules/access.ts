import { ApiError, notFound } from '../contract/errors.ts';
import type { Need } from '../contract/route.ts';
import type { FileHead, FileSummary, Version } from '../model/files.ts';
import type { Folder } from '../model/folders.ts';
import type { AccessRole, Principal } from '../model/principals.ts';
import { hasExpired } from './expiry.ts';
import { versionNumberAt } from './history/presence.ts';
import { hasOwnProtection, isLinkOpen, isWithheld, servesStrangers } from './link.ts';
import { REQUEST_CLOSED, takesFiles } from './requests.ts';
import { isPurged } from './timeline.ts';

// All that decides who may call a route, and who may do what with a file or a folder.

const FOR_USERS: readonly Need[] = ['link', 'upload', 'read', 'write', 'full'];

function needsMetBy(principal: Principal): readonly Need[] {
  if (principal.kind === 'user') return principal.admin ? [...FOR_USERS, 'admin'] : FOR_USERS;
  return principal.kind === 'sender' ? ['upload'] : ['link'];
}

const TURNED_AWAY = {
  guest: ['UNAUTHENTICATED', 'This route needs a token. Send it as "Authorization: Bearer TOKEN".'],
  sender: [
    'UNAUTHENTICATED',
    "This is an upload request's token. It can only send files, as with POST /api/files/upload.",
  ],
  user: ['FORBIDDEN', 'Only an admin can use this route.'],
} as const;

/** A need that is not listed for the principal is refused, whatever it is. */
export function authorizeRoute(principal: Principal, need: Need): void {
  const [code, message] = TURNED_AWAY[principal.kind];
  if (!needsMetBy(principal).includes(need)) throw new ApiError(code, message);
}

/** From the most rights to the fewest. */
const MEMBERS: readonly AccessRole[] = ['OWNER', 'EDITOR', 'SUGGESTER', 'VIEWER'];
const EDITORS: readonly AccessRole[] = ['OWNER', 'EDITOR'];

interface Right {
  readonly roles: readonly AccessRole[];
  /** The refusal, for a file and for a folder. */
  readonly file?: string;
  readonly folder?: string;
  /** A role on the file alone does not reach to where the file lies. */
  readonly needsFolderRole?: boolean;
}

const ARRANGING = {
  roles: EDITORS,
  file: "Only the owner and a folder's editors can move, trash or restore its files.",
  needsFolderRole: true,
};

const HISTORY = {
  roles: MEMBERS,
  file: "A file's history is for its owner and collaborators. Ask the owner for a role.",
  folder: 'Only the owner and collaborators of this folder can do that.',
};

const RIGHTS = {
  read: { roles: [...MEMBERS, 'GUEST'] },
  suggest: { roles: [...MEMBERS, 'GUEST'] },
  history: HISTORY,
  /** Also of a file in the trash, which a role on the file alone does not reach. */
  trashedHistory: { ...HISTORY, needsFolderRole: true },
  write: {
    roles: EDITORS,
    file: 'Only the owner and editors can add versions to this file.',
    folder: 'Only the owner and editors of this folder can do that.',
  },
  arrange: ARRANGING,
  restore: ARRANGING,
  restoreFolder: { roles: ['OWNER'] },
  manage: { roles: ['OWNER'] },
  delete: { roles: ['OWNER'] },
  /** For senders, who have no role. */
  send: { roles: [] },
} satisfies Record<string, Right>;

export type Action = keyof typeof RIGHTS;

/** A living file, with what it takes to tell which links give it. */
export interface FileSubject<File = FileHead> {
  readonly file: File;
  readonly latest: Version;
  /** Absent for a file in no folder, and for one whose folder has gone. */
  readonly folder: Folder | undefined;
}

export type Subject = FileSubject | { readonly folder: Folder; readonly file?: undefined };

export interface Access {
  readonly role: AccessRole;
  /** Whether they own the folder or have a role on it. Nobody else may learn its id, which is all of its link. */
  readonly isFolderMember: boolean;
  /** Whose link lets guests in, if any does. A file's own comes first. */
  readonly link: FileHead | Folder | undefined;
  /** These three bind only guests, and are `null` for everyone else. No URL may outlast `accessEndsAtMs`. */
  readonly passwordHash: string | null;
  readonly downloadLimit: number | null;
  readonly accessEndsAtMs: number | null;
}

export function roleOn(
  head: FileHead | Folder,
  { username }: Pick<Principal, 'username'>,
): AccessRole | undefined {
  if (username === head.owner) return 'OWNER';
  return head.collaborators.find((collaborator) => collaborator.username === username)?.role;
}

/** A folder in the trash is still live. */
export const isFolderLive = ({ discarded, trash }: Folder, nowMs: number): boolean =>
  !discarded && !hasExpired(trash?.purgeAtMs ?? null, nowMs);

/**
 * As with a file's own link, a version is published by being added while the link is open, or by being the
 * latest when it opens or the file comes in. Opening it writes to no file, so the file's head remembers which that was.
 */
export function isInFolderLink(
  { file, latest, folder }: FileSubject<FileSummary & Pick<FileHead, 'lastVersionNumber'>>,
  nowMs: number,
): boolean {
  if (!folder || !isLinkOpen(folder, nowMs) || hasOwnProtection(file) || isWithheld(file, latest))
    return false;
  const sinceMs = Math.max(folder.linkOpenedAtMs, file.presence.enteredAtMs);
  if (latest.versionNumber === file.lastVersionNumber || latest.createdAtMs > sinceMs) return true;
  return versionNumberAt(file, sinceMs) === latest.versionNumber;
}

function linkTo(subject: Subject, nowMs: number): Access['link'] {
  if (!subject.file) return isLinkOpen(subject.folder, nowMs) ? subject.folder : undefined;
  if (servesStrangers(subject.file, subject.latest, nowMs)) return subject.file;
  return isInFolderLink(subject, nowMs) ? subject.folder : undefined;
}

/** What lies in the trash is missing, but to its owner's delete and to those who may restore it. */
function isHidden({ file, folder }: Subject, role: AccessRole, action: Action, nowMs: number): boolean {
  if (folder ? !isFolderLive(folder, nowMs) : file?.place) return true;
  if (file && isPurged(file, folder, nowMs)) return true;
  if (role === 'OWNER' && (action === 'delete' || action === 'restoreFolder')) return false;
  const seesTrash = (action === 'restore' || action === 'trashedHistory') && EDITORS.includes(role);
  return Boolean(folder?.trash ?? (file?.trash && !seesTrash));
}

const UNBOUND = { passwordHash: null, downloadLimit: null, accessEndsAtMs: null };

/** The one rule for who may do what. It throws the refusal, or gives the terms. */
export function authorize(principal: Principal, action: Action, subject: Subject, nowMs: number): Access {
  const { file, folder } = subject;
  if (principal.kind === 'sender') {
    if (action !== 'send' || file || !takesFiles(principal.request, subject.folder, nowMs))
      throw new ApiError('FORBIDDEN', REQUEST_CLOSED);
    return { role: 'GUEST', isFolderMember: false, link: undefined, ...UNBOUND };
  }

  const thing = file ? 'file' : 'folder';
  const right: Right = RIGHTS[action];
  const link = linkTo(subject, nowMs);
  const folderRole = folder && roleOn(folder, principal);
  const fileRole = file && roleOn(file, principal);
  const usableFileRole = fileRole && fileRole !== 'OWNER' && right.needsFolderRole ? 'VIEWER' : fileRole;
  const role = MEMBERS.find((each) => each === folderRole || each === usableFileRole) ?? (link && 'GUEST');
  if (!role || isHidden(subject, role, action, nowMs)) throw notFound(thing);
  if (!right.roles.includes(role))
    throw new ApiError('FORBIDDEN', right[thing] ?? `Only the owner of this ${thing} can do that.`);
  if (action === 'suggest' && fileRole !== 'SUGGESTER' && !file?.allowSuggestions) {
    throw new ApiError(
      'FORBIDDEN',
      'This file does not take suggestions from you. Its owner can make you a SUGGESTER, or turn on allowSuggestions.',
    );
  }

  const access = { role, link, isFolderMember: folderRole !== undefined };
  if (role !== 'GUEST' || !link) return { ...access, ...UNBOUND };
  const { passwordHash, linkExpiresAtMs } = link;
  return {
    ...access,
    passwordHash,
    downloadLimit: file?.maxDownloads ?? null,
    accessEndsAtMs: linkExpiresAtMs,
  };
}

export function assertDownloadsLeft({ downloads, downloadLimit }: Access & { downloads: number }): void {
  if (downloads >= (downloadLimit ?? Infinity)) {
    throw new ApiError(
      'DOWNLOADS_USED_UP',
      "This link has reached its download limit. Ask the file's owner to raise it.",
    );
  }
}
