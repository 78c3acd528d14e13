import { makeZip, predictLength } from 'client-zip';
import { hasCode } from '../../../client/error.ts';
import { createClient, type Entry, paginate } from '../../../client/index.ts';
import { KB, LIFETIMES_MS, MINUTE_MS } from '../../../contract/limits.ts';
import { pathBelow } from '../../common/prefixes.ts';
import { messageOf, NO_LONGER_AVAILABLE } from '../page.ts';

/** So many retries ride out about three minutes with no network. */
const api = createClient({ url: location.origin, retries: 15 });

/** URLs last minutes and a zip may take hours, so they are asked for as it goes. */
const URLS_AT_ONCE = 100;
const URL_USABLE_MS = LIFETIMES_MS.downloadUrl - MINUTE_MS;

/** A small file's time is all in waiting for it, so a few are asked for before their turn. */
const SMALL_BYTES = 256 * KB;
const FILES_AHEAD = 5;

/** A zip cannot hold an earlier date. */
const FIRST_ZIP_DAY_MS = new Date(1980, 0, 1).getTime();

export interface Source {
  readonly folderId: string;
  readonly prefix: string;
  readonly password: string | undefined;
  readonly signal: AbortSignal;
}

export interface FolderZip {
  readonly size: number;
  readonly files: number;
  /** It holds exactly the files that were counted, each checked against its hash, or else it fails. */
  stream(): ReadableStream<Uint8Array>;
}

type Listed = Entry & { readonly listedAtMs: number };
type Chunks = AsyncGenerator<Uint8Array, void>;

function list(
  { folderId, ...query }: Source,
  more: { urls?: true; limit?: number } = {},
): AsyncGenerator<Listed> {
  return paginate(async (cursor) => {
    const page = await api.listEntries(folderId, { ...query, ...more, cursor }).catch((error: unknown) => {
      throw inGuestsWords(error);
    });
    return { ...page, items: page.items.map((entry) => ({ ...entry, listedAtMs: Date.now() })) };
  });
}

/** The server's own words are for people with an account. */
function inGuestsWords(error: unknown): unknown {
  return hasCode(error, 'NOT_FOUND', 'PASSWORD_REQUIRED', 'WRONG_PASSWORD')
    ? new Error(NO_LONGER_AVAILABLE)
    : error;
}

async function* bytesOf({ folderId, password, signal }: Source, entry: Listed): Chunks {
  const url = Date.now() - entry.listedAtMs < URL_USABLE_MS ? entry.url : undefined;
  try {
    yield* api.openEntry(folderId, { ...entry, url }, { password }).read({ signal });
  } catch (cause) {
    signal.throwIfAborted();
    throw new Error(`${entry.path} could not be fetched. ${messageOf(inGuestsWords(cause))}`, { cause });
  }
}

function startedNow(chunks: Chunks): Chunks {
  const first = chunks.next();
  // It is thrown when the file's turn comes.
  first.catch(() => undefined);
  return (async function* () {
    const { done, value } = await first;
    if (!done) yield value;
    yield* chunks;
  })();
}

/** `expected` maps each path to its hash. What was added since is passed over. */
async function* members(
  source: Source,
  expected: Map<string, string>,
): AsyncGenerator<{ name: string; lastModified: Date; input: Chunks }> {
  const queue = [];
  for await (const entry of list(source, { urls: true, limit: URLS_AT_ONCE })) {
    if (!expected.has(entry.path)) continue;
    // Both lists are in one order, so a file that is missing shows at once and not hours later.
    const [due] = expected;
    if (due?.[0] !== entry.path || due[1] !== entry.sha256) break;
    expected.delete(entry.path);
    const chunks = bytesOf(source, entry);
    queue.push({
      name: pathBelow(source.prefix, entry.path),
      lastModified: new Date(Math.max(Date.parse(entry.modifiedAt), FIRST_ZIP_DAY_MS)),
      input: entry.size <= SMALL_BYTES ? startedNow(chunks) : chunks,
    });
    if (queue.length > FILES_AHEAD) yield* queue.splice(0, 1);
  }
  const [missing] = expected.keys();
  if (missing !== undefined) throw new Error(`${missing} has just been changed or removed.`);
  yield* queue;
}

/** Lists the files first, so that the browser is told the zip's exact length. */
export async function prepareZip(source: Source): Promise<FolderZip> {
  const expected = new Map<string, string>();
  const sizes = [];
  for await (const { path, sha256, size } of list(source)) {
    expected.set(path, sha256);
    sizes.push({ name: pathBelow(source.prefix, path), size });
  }
  return {
    size: Number(predictLength(sizes)),
    files: expected.size,
    stream: () => makeZip(members(source, expected)),
  };
}
