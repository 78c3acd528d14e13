import type * as Api from '../contract/schemas.ts';
import { StrataError } from './error.ts';
import { type Page, paged, pageOf, type PageOptions } from './paging.ts';
import type { Connection } from './transport/connection.ts';

export const requestMethods = (api: Connection) =>
  ({
    /** Lets anyone with the result's `url` or `token` send files into a folder of yours. */
    createRequest: (request: Api.NewFileRequest): Promise<Api.FileRequest> =>
      api.data('createRequest', { json: request, once: true }),
    listRequests: (options: PageOptions = {}): Promise<Page<Api.FileRequest>> =>
      api.call('listRequests', paged(options)).then(pageOf),
    /** Its link stops working at once, and its open uploads end. What has arrived is kept. */
    closeRequest: (requestId: string) => api.run('closeRequest', { requestId }),
    /** For a client whose token is a request's: what it asks for, and the room that is left. */
    async requestTerms(): Promise<Api.RequestTerms> {
      if (api.requestToken) return api.data('requestPage', { token: api.requestToken });
      throw new StrataError('NOT_FOUND', 0, "That is not an upload request's token, or not all of it.");
    },
  }) as const;
