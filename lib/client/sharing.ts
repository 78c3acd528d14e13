import type { Role } from '../contract/enums.ts';
import type * as Api from '../contract/schemas.ts';
import type { FieldsOf } from '../contract/types.ts';
import { type Page, paged, pageOf, type PageOptions } from './paging.ts';
import type { Connection } from './transport/connection.ts';

export type AcceptOptions = Readonly<FieldsOf<'acceptSuggestion', 'json'>>;

export const sharingMethods = (api: Connection) =>
  ({
    /** The files that others share with you. */
    listShared: (options: PageOptions = {}): Promise<Page<Api.FileInfo>> =>
      api.call('listShared', paged(options)).then(pageOf),

    listCollaborators: (fileId: string): Promise<Api.Collaborator[]> =>
      api.data('listCollaborators', { fileId }),
    setCollaborator: (fileId: string, username: string, role: Role): Promise<Api.Collaborator> =>
      api.data('setCollaborator', { fileId, json: { username, role } }),
    removeCollaborator: (fileId: string, username: string) =>
      api.run('removeCollaborator', { fileId, username }),

    /** Your files that have suggestions waiting, in folders too. */
    listAwaiting: (): Promise<Api.FileInfo[]> => api.data('listAwaiting'),
    listSuggestions: (
      fileId: string,
      options?: { password?: string | undefined },
    ): Promise<Api.Suggestion[]> => api.data('listSuggestions', { fileId, password: options?.password }),
    /** With `baseVersion`, it fails with `VERSION_CONFLICT` unless that is still the latest version's number. */
    acceptSuggestion: (
      fileId: string,
      suggestionId: string,
      options?: AcceptOptions,
    ): Promise<Api.Accepted> =>
      api.data('acceptSuggestion', { fileId, suggestionId, json: options, once: true }),
    deleteSuggestion: (fileId: string, suggestionId: string) =>
      api.run('deleteSuggestion', { fileId, suggestionId }),
  }) as const;
