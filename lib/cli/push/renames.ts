import { comparablePath, directoriesAbove } from '../../rules/text/paths.ts';

// Which stored files have been renamed, and in what order they can be moved. Paths are from the top of the tree.

export interface Content {
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
}

export interface Rename<Stored extends Content> {
  readonly from: Stored;
  readonly to: string;
}

/** Among files with the same content, those whose paths end alike for this many parts are paired first. */
const PARTS_ALIKE = [3, 2, 1, 0];

/** Takes each pair that it makes out of the two sets. */
function pairOff<Stored extends Content>(leaving: Set<Stored>, arriving: Set<Content>): Rename<Stored>[] {
  const renames: Rename<Stored>[] = [];
  for (const parts of PARTS_ALIKE) {
    const keyOf = ({ sha256, path }: Content): string =>
      [sha256, ...comparablePath(path).split('/').reverse().slice(0, parts)].join('/');
    const sources = groupBy([...leaving].reverse(), (file) => [keyOf(file)]);
    for (const file of arriving) {
      // All empty files have one content, so only a name can tell that two are the same.
      const from = parts === 0 && file.size === 0 ? undefined : sources.get(keyOf(file))?.pop();
      if (!from) continue;
      renames.push({ from, to: file.path });
      leaving.delete(from);
      arriving.delete(file);
    }
  }
  return renames;
}

function groupBy<Item>(items: readonly Item[], keysOf: (item: Item) => string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/**
 * A stored file whose path is still there moves only if another stored file moves in, as in a swap or a chain.
 * So a file that was copied and then edited keeps its history and its link, and so does one that was saved over.
 */
export function findRenames<Stored extends Content>(
  stored: readonly Stored[],
  gone: readonly Stored[],
  differing: readonly Content[],
): Rename<Stored>[] {
  const storedAt = new Map(stored.map((file) => [comparablePath(file.path), file]));
  const occupantOf = (path: string): Stored | undefined => storedAt.get(comparablePath(path));
  const leaving = new Set(gone);
  const arriving = new Set(differing.filter(({ path }) => !occupantOf(path)));
  const plain = pairOff(leaving, arriving);
  for (const file of differing) {
    const replaced = occupantOf(file.path);
    if (!replaced) continue;
    leaving.add(replaced);
    arriving.add(file);
  }

  const linked = new Map(pairOff(leaving, arriving).map((rename) => [rename.from, rename]));
  const isGone = new Set(gone);
  // A chain starts at a path that is gone, so those are followed first. What is left can only be a circle.
  const chains = [...gone, ...linked.keys()].flatMap((start) => {
    const chain: Rename<Stored>[] = [];
    for (let rename = linked.get(start); rename;) {
      chain.push(rename);
      linked.delete(rename.from);
      const next = occupantOf(rename.to);
      if (next ? next === start : isGone.has(start)) return chain;
      rename = next && linked.get(next);
    }
    return [];
  });
  return [...plain, ...chains];
}

export interface Step<Stored extends Content> extends Rename<Stored> {
  /** It only makes way, to break a circle, and goes on in a later step. */
  readonly isAside: boolean;
}

/** The steps of one round can run at once, as the rounds before have cleared their way. */
export function inRounds<Stored extends Content>(renames: readonly Rename<Stored>[]): Step<Stored>[][] {
  const arrivingAt = groupBy(renames, ({ to }) => [comparablePath(to)]);
  const arrivingBelow = groupBy(renames, ({ to }) => directoriesAbove(comparablePath(to)));
  const waiting = new Map(renames.map((rename) => [rename, 0]));
  const holdsUp = new Map<Rename<Stored>, Rename<Stored>[]>();
  for (const rename of renames) {
    const path = comparablePath(rename.from.path);
    const others = [path, ...directoriesAbove(path)]
      .flatMap((each) => arrivingAt.get(each) ?? [])
      .concat(arrivingBelow.get(path) ?? [])
      .filter((other) => other !== rename);
    if (others.length > 0) holdsUp.set(rename, others);
    for (const other of others) waiting.set(other, (waiting.get(other) ?? 0) + 1);
  }

  function freedBy(rename: Rename<Stored>): Rename<Stored>[] {
    const others = holdsUp.get(rename) ?? [];
    holdsUp.delete(rename);
    for (const other of others) waiting.set(other, (waiting.get(other) ?? 0) - 1);
    return others.filter((other) => waiting.get(other) === 0);
  }

  const rounds: Step<Stored>[][] = [];
  let ready = renames.filter((rename) => waiting.get(rename) === 0);
  for (;;) {
    const isAside = ready.length === 0;
    const [blocker] = holdsUp.keys();
    const round = isAside && blocker ? [blocker] : ready;
    if (round.length === 0) return rounds;
    rounds.push(round.map((rename) => ({ ...rename, isAside })));
    ready = round.flatMap(freedBy);
  }
}
