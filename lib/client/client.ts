import { accountMethods } from './accounts.ts';
import { adminMethods } from './admin.ts';
import { downloadMethods } from './download.ts';
import { fileMethods } from './files.ts';
import { folderMethods } from './folders.ts';
import { gatherMethods } from './gather.ts';
import { historyMethods } from './history.ts';
import { requestMethods } from './requests.ts';
import { sharingMethods } from './sharing.ts';
import { type ClientOptions, connect } from './transport/connection.ts';
import type { Platform } from './transport/platform.ts';
import { trashMethods } from './trash.ts';
import { cacheAccount } from './uploads/account.ts';
import { batcher } from './uploads/batch.ts';
import { uploadMethods } from './uploads/index.ts';

/** Each area's methods are written once, and their types are read from them. */
type Methods<Area extends (...parts: never[]) => object> = {
  -readonly [Name in keyof ReturnType<Area>]: ReturnType<Area>[Name];
};

export interface StrataClient
  extends
    Methods<typeof uploadMethods>,
    Methods<typeof downloadMethods>,
    Methods<typeof fileMethods>,
    Methods<typeof folderMethods>,
    Methods<typeof historyMethods>,
    Methods<typeof trashMethods>,
    Methods<typeof sharingMethods>,
    Methods<typeof gatherMethods>,
    Methods<typeof requestMethods>,
    Methods<typeof accountMethods>,
    Methods<typeof adminMethods> {
  /** The server's address, with no trailing slash. */
  readonly url: string;
}

export function assembleClient(options: ClientOptions, platform: Platform): StrataClient {
  const connection = connect(options, platform);
  return {
    url: connection.url,
    ...uploadMethods(connection, cacheAccount(connection), batcher(connection)),
    ...downloadMethods(connection),
    ...fileMethods(connection),
    ...folderMethods(connection),
    ...historyMethods(connection),
    ...trashMethods(connection),
    ...sharingMethods(connection),
    ...gatherMethods(connection),
    ...requestMethods(connection),
    ...accountMethods(connection),
    ...adminMethods(connection),
  };
}
