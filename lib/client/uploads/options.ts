import type { Visibility } from '../../contract/enums.ts';
import type { TransferOptions } from '../progress.ts';

/**
 * When a new version is deleted. With neither field it is kept, and a public link that would have ended
 * still does: the result's `carriedLinkExpiresAt` says when. Either field, given by the owner, skips that.
 */
export interface VersionLife {
  /** As ISO 8601, or `null` for never. */
  readonly expiresAt?: string | null | undefined;
  /** In its place, counted from the end of the upload: whole hours, or `90m`, `24h`, `7d`, `2w`, `1y` or `never`. */
  readonly expires?: number | string | undefined;
}

export interface ContentOptions extends TransferOptions, VersionLife {
  /** Needed for content that has no name of its own. */
  readonly filename?: string | undefined;
  readonly mimeType?: string | undefined;
  /** Saves reading the content twice where its hash is already known. The server verifies it. */
  readonly sha256?: string | undefined;
  /** Refuse with `VERSION_CONFLICT` unless this is still the latest version's number. */
  readonly baseVersion?: number | undefined;
  /**
   * For a day, the same call with this key gives the first one's result, or finishes it, and another call is refused
   * with `IDEMPOTENCY_KEY_REUSED`. Make it random: all senders of one upload request share their keys.
   */
  readonly idempotencyKey?: string | undefined;
}

/** Beside `fileId` or `folderId` they are the owner's to give, and can only protect the file further or move its link's end. */
export interface ShareSettings {
  /** A new file is `PRIVATE` by default, at any size. A password or a limit does not make it public. */
  readonly visibility?: Visibility | undefined;
  readonly password?: string | null | undefined;
  readonly maxDownloads?: number | null | undefined;
  /** When the link ends, as ISO 8601. The file is private from then on, and is not deleted. */
  readonly linkExpiresAt?: string | null | undefined;
  readonly allowSuggestions?: boolean | undefined;
}

export interface UploadOptions extends ContentOptions, ShareSettings {
  /** Add a version to this file. */
  readonly fileId?: string | undefined;
  /** Upload to a path in this folder: a new version if it exists, and nothing if the bytes are the same. */
  readonly folderId?: string | undefined;
  /** Within the folder, such as `2031/trip/a.jpg`. By default it is the file's name. */
  readonly path?: string | undefined;
  /** When the content was last changed, as ISO 8601. */
  readonly modifiedAt?: string | undefined;
  /** What a new file's expiry deletes: its first version, by default, or the file with all its later ones. */
  readonly expiryOf?: 'file' | 'version' | undefined;
  /** The host of a new file's link, among the server's custom domains. */
  readonly domain?: string | undefined;
  /** With an upload request's token: your name, for whoever asked. */
  readonly from?: string | undefined;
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

export interface SuggestOptions extends ContentOptions {
  readonly message?: string | undefined;
  /** The number of the version that you changed. If there is a newer one, the owner is warned. */
  readonly madeOnVersion?: number | undefined;
  /** The password of the file, if it has one and you are not a collaborator. */
  readonly password?: string | undefined;
}
