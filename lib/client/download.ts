import type { DownloadLink } from '../contract/files/responses.ts';
import { LIFETIMES_MS, LIMITS } from '../contract/limits.ts';
import { hasCode, StrataError } from './error.ts';
import { fileMethods } from './files.ts';
import type { TransferOptions } from './progress.ts';
import { isTransient, sendToBucket } from './transport/bucket.ts';
import type { Answer, Call } from './transport/calls.ts';
import { type Connection, isOutage } from './transport/connection.ts';
import { collect, hashContent } from './transport/content.ts';
import type { Content } from './transport/platform.ts';
import { backOff } from './transport/retry.ts';

/** The latest version, unless it names another or a suggestion. */
export interface DownloadTarget {
  readonly fileId: string;
  readonly versionId?: string | undefined;
  readonly suggestionId?: string | undefined;
  readonly password?: string | undefined;
}

interface Description {
  /** As its owner typed it: not safe to use as a path. */
  readonly filename: string;
  readonly size: number;
  readonly sha256: string;
}

export interface Download extends Description {
  /**
   * Streams the bytes, and throws `CHECKSUM_MISMATCH` after the last if their hash is wrong.
   * With `resumeAfter`, the start of the file from an earlier try, it gives only the rest.
   */
  read(options?: TransferOptions & { readonly resumeAfter?: Content | undefined }): AsyncIterable<Uint8Array>;
}

/** With `limited`, asking for it spends a count. */
type Source = Description & { readonly limited: boolean };

function callDownload(
  connection: Connection,
  { fileId, versionId, suggestionId }: DownloadTarget,
  call: Omit<Call<'getFile'>, 'fileId'>,
): Promise<Answer<'getFile'>> {
  if (versionId !== undefined) return connection.call('getVersion', { fileId, versionId, ...call });
  if (suggestionId !== undefined) return connection.call('getSuggestion', { fileId, suggestionId, ...call });
  return connection.call('download', { fileId, ...call });
}

const rangeFrom = (offset: number): Record<string, string> => ({ Range: `bytes=${offset}-` });

async function requestLink(
  connection: Connection,
  target: DownloadTarget,
  { inline, limited, fromByte }: { inline?: boolean; limited: boolean; fromByte?: number },
): Promise<DownloadLink> {
  const { body } = await callDownload(connection, target, {
    query: { redirect: false, inline },
    headers: fromByte === undefined ? {} : rangeFrom(fromByte),
    password: target.password,
    once: limited,
  });
  return body;
}

function filenameIn(disposition = ''): string {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  if (encoded !== undefined) return decodeURIComponent(encoded);
  const [, quoted, plain] = /filename=(?:"((?:[^"\\]|\\.)*)"|([^;]+))/.exec(disposition) ?? [];
  return quoted?.replace(/\\(.)/g, '$1') ?? plain ?? '';
}

async function describe(connection: Connection, target: DownloadTarget): Promise<Source> {
  if (target.versionId === undefined && target.suggestionId === undefined) {
    const file = await fileMethods(connection).getMetadata(target.fileId, target);
    const limited = file.maxDownloads !== null && file.role === undefined;
    return { filename: file.name, size: file.size, sha256: file.sha256 ?? '', limited };
  }
  const head = await callDownload(connection, target, { method: 'HEAD' }).catch(async (error: unknown) => {
    // A refusal of HEAD has no body. The same refusal of GET says why, and history is never counted.
    if (hasCode(error, 'UNEXPECTED_RESPONSE')) await requestLink(connection, target, { limited: false });
    throw error;
  });
  return {
    filename: filenameIn(head.header('content-disposition')),
    // API Gateway may drop or zero a HEAD's Content-Length, which is all that release 0.1.0 sends.
    size: Number(head.header('x-file-size') ?? head.header('content-length')),
    sha256: /[0-9a-f]{64}/.exec(head.header('etag') ?? '')?.[0] ?? '',
    limited: false,
  };
}

/** Gives a URL in the bucket: for the whole, or for a request that starts at a byte. */
type Linker = (
  connection: Connection,
  asked: { limited: boolean; fromByte?: number },
) => Promise<{ url: string }>;

/** Picks up where a broken connection left off, for as long as each try gets further. */
async function* fetchFrom(
  connection: Connection,
  link: Linker,
  { size, limited }: Source,
  start: number,
  signal: AbortSignal | undefined,
): AsyncGenerator<Uint8Array> {
  // For a while after a count, the server takes a request for a range of a large file as the same download.
  const freeUntilMs = Date.now() + LIFETIMES_MS.countedDownload;
  const rangesAreFree = (): boolean => size > LIMITS.inlineBytes && Date.now() < freeUntilMs;
  const linkFrom = (fromByte?: number): ReturnType<Linker> =>
    link(connection, { fromByte, limited: limited && (fromByte === undefined || !rangesAreFree()) });

  let { url } = await linkFrom(start > 0 ? start : undefined).catch((error: unknown) => {
    // The lost answer may have been counted.
    if (limited && start === 0 && rangesAreFree() && isOutage(error)) return linkFrom(0);
    throw error;
  });
  let offset = start;
  let failures = 0;
  for (;;) {
    try {
      const headers = offset > 0 ? rangeFrom(offset) : {};
      const response = await sendToBucket(connection.platform, { method: 'GET', url, headers, signal });
      // A proxy may ignore the range and send the whole file.
      let unwantedBytes = response.status === 206 ? 0 : offset;
      for await (const received of response.body) {
        const chunk = received.subarray(unwantedBytes);
        unwantedBytes -= received.length - chunk.length;
        if (chunk.length === 0) continue;
        offset += chunk.length;
        failures = 0;
        yield chunk;
      }
      return;
    } catch (error) {
      signal?.throwIfAborted();
      if (!isTransient(error) || ++failures > connection.policy.retries) throw error;
      if (offset >= size && size > 0) return;
      const urlExpired = error.status === 400 || error.status === 403;
      if (urlExpired && limited && !rangesAreFree()) {
        const message = 'The download stalled until its URL expired. Trying again spends another download.';
        throw new StrataError('STORAGE_ERROR', error.status, message, { cause: error });
      }
      await backOff(connection.policy, failures, signal);
      if (urlExpired) ({ url } = await linkFrom(offset));
    }
  }
}

export function verifiedDownload(connection: Connection, source: Source, link: Linker): Download {
  const { filename, size, sha256 } = source;
  return {
    filename,
    size,
    sha256,
    async *read({ signal, onProgress, resumeAfter } = {}) {
      const hasher = await connection.platform.createSha256();
      let bytes = resumeAfter?.size ?? 0;
      if (resumeAfter) {
        await hashContent(hasher, resumeAfter, signal, (hashed) =>
          onProgress?.({ phase: 'hashing', bytes: hashed, totalBytes: resumeAfter.size }),
        );
      }
      onProgress?.({ phase: 'downloading', bytes, totalBytes: size });
      if (bytes === 0 || bytes < size) {
        const transfer = connection.forTransfer(signal);
        for await (const chunk of fetchFrom(transfer, link, source, bytes, signal)) {
          hasher.update(chunk);
          bytes += chunk.length;
          if (bytes > size) break;
          onProgress?.({ phase: 'downloading', bytes, totalBytes: size });
          yield chunk;
        }
      }
      if (bytes !== size || hasher.hex() !== sha256) {
        const message = 'The download has the wrong SHA-256: it was damaged, or the file changed. Try again.';
        throw new StrataError('CHECKSUM_MISMATCH', 0, message);
      }
    },
  };
}

async function openDownload(
  api: Connection,
  target: DownloadTarget,
  signal?: AbortSignal,
): Promise<Download> {
  const source = await describe(api.forTransfer(signal), target);
  return verifiedDownload(api, source, (transfer, asked) => requestLink(transfer, target, asked));
}

export const downloadMethods = (api: Connection) =>
  ({
    /** A short-lived URL on the bucket. It spends one count of a limited file. */
    downloadLink: (
      target: DownloadTarget,
      options?: { inline?: boolean | undefined },
    ): Promise<DownloadLink> => requestLink(api, target, { inline: options?.inline, limited: true }),
    /** The verified bytes, in memory. */
    download: async (target: DownloadTarget, options?: TransferOptions): Promise<Blob> =>
      collect((await openDownload(api, target, options?.signal)).read(options)),
    /**
     * Describes a download without spending a count. `read` spends one, unless it resumes a file of
     * over 4 MB within an hour of the last.
     */
    openDownload: (target: DownloadTarget, options?: { signal?: AbortSignal | undefined }) =>
      openDownload(api, target, options?.signal),
  }) as const;
