import type { Role } from '../contract/enums.ts';
import { pathOf } from '../contract/routes.ts';
import type * as Api from '../contract/schemas.ts';
import { getWrappedPage, type Page, type PageOptions } from './paging.ts';
import type { Connection } from './transport/connection.ts';
import { passwordHeader } from './transport/headers.ts';
import type { VersionLife } from './uploads/options.ts';

export interface AcceptOptions extends VersionLife {
  /** Give the version the expiry that its author asked for, the suggestion's `requestedExpiresAt`. */
  readonly applyExpiry?: boolean | undefined;
  /** Give it the suggestion's name. Otherwise the file keeps the one that it has. */
  readonly applyName?: boolean | undefined;
  /** Refuse with `VERSION_CONFLICT` unless this is still the latest version's number. */
  readonly baseVersion?: number | undefined;
}

export interface SharingMethods {
  /** The files that others share with you. */
  listShared(options?: PageOptions): Promise<Page<Api.FileInfo>>;

  listCollaborators(fileId: string): Promise<Api.Collaborator[]>;
  setCollaborator(fileId: string, username: string, role: Role): Promise<Api.Collaborator>;
  removeCollaborator(fileId: string, username: string): Promise<void>;

  /** Your files that have suggestions waiting, in folders too. */
  listAwaiting(): Promise<Api.FileInfo[]>;
  listSuggestions(fileId: string, options?: { password?: string | undefined }): Promise<Api.Suggestion[]>;
  acceptSuggestion(fileId: string, suggestionId: string, options?: AcceptOptions): Promise<Api.Accepted>;
  deleteSuggestion(fileId: string, suggestionId: string): Promise<void>;
}

export function sharingMethods(connection: Connection): SharingMethods {
  return {
    listShared: (options) => getWrappedPage(connection, pathOf('listShared', {}), options),

    listCollaborators: (fileId) => connection.data('GET', pathOf('listCollaborators', { fileId })),
    setCollaborator: (fileId, username, role) =>
      connection.data('POST', pathOf('setCollaborator', { fileId }), { json: { username, role } }),
    removeCollaborator: (fileId, username) =>
      connection.delete(pathOf('removeCollaborator', { fileId, username })),

    listAwaiting: () => connection.data('GET', pathOf('listAwaiting', {})),
    listSuggestions: (fileId, { password } = {}) =>
      connection.data('GET', pathOf('listSuggestions', { fileId }), { headers: passwordHeader(password) }),
    acceptSuggestion: (fileId, suggestionId, json) =>
      connection.data('POST', pathOf('acceptSuggestion', { fileId, suggestionId }), { json, once: true }),
    deleteSuggestion: (fileId, suggestionId) =>
      connection.delete(pathOf('deleteSuggestion', { fileId, suggestionId })),
  };
}
