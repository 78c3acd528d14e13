import type * as Api from '../contract/schemas.ts';
import type { Connection } from './transport/connection.ts';

export const accountMethods = (api: Connection) =>
  ({
    me: (): Promise<Api.Me> => api.body('me'),
    /** In a browser, trades a token for the session cookie. */
    startSession: (token: string): Promise<Api.Session> => api.body('startSession', { json: { token } }),
    endSession: () => api.run('endSession'),

    listTokens: (): Promise<Api.TokenInfo[]> => api.body('listTokens'),
    createToken: (name?: string): Promise<Api.NewToken> =>
      api.body('createToken', { json: { name }, once: true }),
    revokeToken: (tokenId: string) => api.run('revokeToken', { tokenId }),
  }) as const;
