import type { FieldsOf, ShareFields } from '../../contract/types.ts';
import type { VersionLife } from '../files.ts';
import type { TransferOptions } from '../progress.ts';

/**
 * A new file is `PRIVATE` by default, at any size. A password or a limit does not make it public. Beside `fileId` or
 * `folderId` they are the owner's to give, and can only protect the file further or move its link's end.
 */
export type ShareSettings = Readonly<ShareFields>;

/** What the server is told beside the content's own description. */
export type UploadFields = Readonly<
  Omit<FieldsOf<'upload', 'form'>, 'filename' | 'size' | 'mimeType' | 'sha256'>
>;

/** `madeOnVersion` is the number of the version that you changed. If there is a newer one, the owner is warned. */
export type SuggestionFields = VersionLife &
  Readonly<Pick<FieldsOf<'suggest', 'form'>, 'message' | 'baseVersion' | 'madeOnVersion'>>;

interface ContentOptions extends TransferOptions {
  /** Needed for content that has no name of its own. */
  readonly filename?: string | undefined;
  readonly mimeType?: string | undefined;
  /** Saves reading the content twice where its hash is already known. The server verifies it. */
  readonly sha256?: string | undefined;
  /**
   * For a day, the same call with this key gives the first one's result, or finishes it, and another call is refused
   * with `IDEMPOTENCY_KEY_REUSED`. Make it random: all senders of one upload request share their keys.
   */
  readonly idempotencyKey?: string | undefined;
}

export interface UploadOptions extends ContentOptions, UploadFields {
  /** Lets a file of up to 256 KB with no password share a request with others. Start a few hundred at once. */
  readonly batch?: boolean | undefined;
  /** Called once an upload in chunks has begun, with the id for `resumeUploadId`. */
  readonly onResumable?: ((uploadId: string) => void) | undefined;
  /** Keep a large upload's parts when the signal aborts, so that it can resume. Failures always keep them. */
  readonly keepPartsOnAbort?: boolean | undefined;
  /**
   * Finish this upload of `listUploads` as it began, visibility included, but for the settings given here.
   * It fails, and starts no other, if that upload is over or was of other content.
   */
  readonly resumeUploadId?: string | undefined;
}

export interface SuggestOptions extends ContentOptions, SuggestionFields {
  /** The password of the file, if it has one and you are not a collaborator. */
  readonly password?: string | undefined;
}
