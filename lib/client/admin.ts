import type { RouteName } from '../contract/addresses.ts';
import type * as Api from '../contract/schemas.ts';
import type { FieldsOf } from '../contract/types.ts';
import { type Page, paged, pageOf, type PageOptions } from './paging.ts';
import type { Connection } from './transport/connection.ts';

type BatchOptions<Name extends RouteName> = Readonly<Omit<FieldsOf<Name, 'json'>, 'cursor'>> &
  Pick<PageOptions, 'cursor'>;

export const adminMethods = (api: Connection) =>
  ({
    listUsers: (options: PageOptions = {}): Promise<Page<Api.User>> =>
      api.call('listUsers', paged(options)).then(pageOf),
    createUser: (user: Api.NewUserRequest): Promise<Api.NewUser> =>
      api.body('createUser', { json: user, once: true }),
    /** With `resetTokens`, revokes all their tokens and gives a new one. */
    updateUser: (username: string, changes: Api.UserChanges): Promise<Api.ChangedUser> =>
      api.body('updateUser', { username, json: changes, once: changes.resetTokens }),

    /** For an admin: deletes anyone's file, with all its versions. */
    takeDownFile: (fileId: string) => api.run('takeDownFile', { fileId }),

    /** One batch. Call again while `more` is true. */
    prune: (options: FieldsOf<'pruneNow', 'json'> = {}): Promise<Api.PruneReport> =>
      api.body('pruneNow', { json: options }),
    /** One batch, and a dry run unless `dryRun` is false. */
    applyRetention: (options: BatchOptions<'applyRetention'> = {}): Promise<Api.RetentionReport> =>
      api.body('applyRetention', { json: { ...options, cursor: options.cursor ?? undefined } }),
    /** One batch. */
    check: (options: BatchOptions<'check'> = {}): Promise<Api.CheckReport> =>
      api.body('check', { json: { ...options, cursor: options.cursor ?? undefined } }),
  }) as const;
