import type { Log } from '../log.ts';

/** The stores refuse any other, and sign their own requests to `upstream` with it. */
export interface Identity {
  credentials: { accessKeyId: string; secretAccessKey: string };
  region: string;
}

export interface StoreOptions extends Identity {
  /** Each store keeps a folder of its own in here. */
  dataDir: string;
  /** The runtime's clock in epoch milliseconds, which tests can move. */
  now: () => number;
  /** With `false`, a write survives the death of the process but not a power cut. Default: true. */
  sync?: boolean;
  /** Is told when the disk fails a write, and when the store has recovered. Default: the console. */
  log?: Log;
  /** The URL of another server, such as Ceph or DynamoDB Local, in place of the embedded one. */
  upstream?: string;
}
