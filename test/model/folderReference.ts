// One folder as its documents describe it. Its past is a plain copy of how it stood after each hour.

// Of a version it remembers what its owner has chosen to show, which is the most that a stranger may get.

export const newWorld = () => ({ hour: 0, isOpen: false, files: [], copies: [new Map()] });

const UNSHARED = {
  endsAt: Infinity,
  isPublic: false,
  hasViewer: false,
  password: false,
  maxDownloads: null,
  allowSuggestions: false,
  downloads: 0,
};

export const latestAt = (file, hour) =>
  file.endsAt > hour ? file.versions.findLast(({ endsAt }) => endsAt > hour) : undefined;
export const endOf = (file) => Math.min(file.endsAt, Math.max(...file.versions.map(({ endsAt }) => endsAt)));
const isProtected = ({ password, maxDownloads }) => password || maxDownloads !== null;
const isInUse = (world, file) => !file.isTrashed && latestAt(file, world.hour) !== undefined;
const holderOf = (world, path) =>
  world.files.find((file) => file.path === path && !file.isDisplaced && latestAt(file, world.hour));

const clashes = (world, path, self) =>
  world.files.some(
    (file) =>
      file !== self &&
      file.path &&
      isInUse(world, file) &&
      (file.path.startsWith(`${path}/`) || path.startsWith(`${file.path}/`)),
  );

/** Notes that someone has put the latest version before the folder's guests, if there are any. */
function offer(world, file) {
  if (world.isOpen && file.path && isInUse(world, file) && !isProtected(file))
    latestAt(file, world.hour).wasOffered = true;
}

function append(world, file, version) {
  const chosen = { wasPublic: file.isPublic, wasUnlocked: !isProtected(file) };
  file.versions.push({ number: file.versions.length + 1, ...chosen, ...version });
  file.isTrashed = false;
  offer(world, file);
}

export function upload(world, path, { text, endsAt, maxDownloads }) {
  const file = holderOf(world, path) ?? { path, versions: [], ...UNSHARED };
  const latest = isInUse(world, file) ? latestAt(file, world.hour) : undefined;
  const asksForMore = ![Infinity, latest?.endsAt].includes(endsAt) || (maxDownloads && !file.maxDownloads);
  if (latest?.text === text && !asksForMore) return { status: 200, file };
  if (clashes(world, path, file)) return { status: 409 };
  if (file.versions.length === 0) world.files.push(file);
  if (file.isTrashed) {
    Object.assign(file, UNSHARED);
    for (const version of file.versions) version.wasPublic = version.wasOffered = false;
  }
  file.maxDownloads = maxDownloads ?? file.maxDownloads;
  append(world, file, { text, endsAt });
  return { status: 201, file };
}

export function change(world, file, changes) {
  if (!isInUse(world, file)) return 404;
  const latest = latestAt(file, world.hour);
  const wasProtected = isProtected(file);
  if (changes.endsAt === endOf(file)) return 200;
  if (changes.endsAt > Math.max(...file.versions.map(({ endsAt }) => endsAt))) latest.endsAt = Infinity;
  Object.assign(file, changes);
  if (changes.isPublic) latest.wasPublic = true;
  if (wasProtected && !isProtected(file)) {
    latest.wasUnlocked = true;
    offer(world, file);
  }
  return 200;
}

export function setLink(world, isOpen) {
  const opens = isOpen && !world.isOpen;
  world.isOpen = isOpen;
  if (opens) for (const file of world.files) offer(world, file);
  return 200;
}

/** Whether the folder's link may give a file on the half hour, and whether it has to. */
export function folderLinkOf(world, file) {
  const latest = latestAt(file, world.hour + 0.5);
  const isEligible = world.isOpen && file.path && !file.isTrashed && latest && !isProtected(file);
  const isNewest = latest === file.versions.at(-1);
  const may = Boolean(isEligible && latest.wasUnlocked && (latest.wasOffered || isNewest));
  return { may, must: may && isNewest && !latest.isRewound };
}

export function ownLinkMayGive(world, file) {
  const isOpen = file.isPublic && !file.isTrashed && !file.password;
  const isUsedUp = file.downloads >= (file.maxDownloads ?? Infinity);
  return Boolean(isOpen && !isUsedUp && latestAt(file, world.hour + 0.5)?.wasPublic);
}

export function trash(world, file) {
  if (!isInUse(world, file)) return 404;
  file.isTrashed = true;
  return 200;
}

/** Puts a file in use at a path, unless another is in use there. One in the trash gives the path up. */
function place(world, file, path) {
  const holder = holderOf(world, path) ?? file;
  if ((holder !== file && !holder.isTrashed) || clashes(world, path, file)) return 409;
  holder.isDisplaced = true;
  Object.assign(file, { path, isDisplaced: false, isTrashed: false });
  return 200;
}

export function restore(world, file) {
  if (!latestAt(file, world.hour)) return 404;
  if (file.path) return place(world, file, file.path);
  file.isTrashed = false;
  return 200;
}

/** A path of `null` is out of the folder. */
export function move(world, file, path) {
  if (!isInUse(world, file)) return 404;
  const comesIn = !file.path;
  if (!path) file.path = null;
  else if (place(world, file, path) === 409) return 409;
  if (comesIn) offer(world, file);
  return 200;
}

export function erase(file) {
  file.isErased = true;
  for (const version of file.versions) version.endsAt = 0;
}

export function deleteVersion(world, file, number) {
  file.versions[number - 1].endsAt = world.hour;
  if (!latestAt(file, world.hour)) erase(file);
}

export function emptyTrash(world) {
  for (const file of world.files) if (file.isTrashed && latestAt(file, world.hour)) erase(file);
  return 200;
}

export function remember(world) {
  const present = world.files.filter(
    (file) => file.path && !file.isTrashed && latestAt(file, world.hour + 0.5),
  );
  world.copies.push(
    new Map(present.map((file) => [file, { path: file.path, version: latestAt(file, world.hour + 0.5) }])),
  );
}

/** What stood in the folder on some half hour, as it is seen at `now`. */
export function listAt(world, hour, now = world.hour + 0.5) {
  return Array.from(world.copies[hour], ([file, { path, version }]) => ({
    file,
    path,
    version,
    isLost: version.endsAt <= now || !latestAt(file, now),
  })).sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Lets time run, and looks for other content that came after `then`. */
function laterDiffers(world, file, then, after) {
  const hours = [world.hour, ...file.versions.map(({ endsAt }) => Math.max(endsAt, world.hour))];
  return hours
    .map((hour) => latestAt({ ...file, endsAt: Infinity }, hour))
    .some((latest) => latest?.number > after && latest.text !== then.text);
}

/** The file that is to stand for one from then: itself, or if it has left, its copy. */
function standInFor(world, file, hour) {
  if (!latestAt(file, world.hour)) return undefined;
  if (file.path) return file;
  const { copy } = file;
  return copy?.path && latestAt(copy, world.hour) && !world.copies[hour].has(copy) ? copy : undefined;
}

function makeCopy(world, original) {
  const { password, maxDownloads, endsAt } = original;
  original.copy = { ...UNSHARED, password, maxDownloads, endsAt, versions: [], isTrashed: true };
  world.files.push(original.copy);
  return original.copy;
}

export function rewind(world, hour) {
  const counts = {};
  const count = (action) => (counts[action] = (counts[action] ?? 0) + 1);
  const wanted = listAt(world, hour, world.hour).map((row) => ({
    ...row,
    standIn: standInFor(world, row.file, hour),
  }));
  for (const file of world.files)
    if (file.path && !wanted.some(({ standIn }) => standIn === file) && trash(world, file) === 200)
      count('trashed');

  for (const { file: original, standIn, path, version: then, isLost } of wanted) {
    if (isLost) count(original.isErased ? 'erased' : 'unrecoverable');
    if (isLost && (!standIn || standIn.isTrashed)) continue;
    const file = standIn ?? makeCopy(world, original);
    const { isTrashed } = file;
    if (isTrashed || file.path !== path) count(isTrashed ? 'restored' : 'moved');
    for (const other of world.files) if (other.isTrashed && other.path === path) other.isDisplaced = true;
    Object.assign(file, { path, isDisplaced: false, isTrashed: false });
    if (isLost || (standIn && !laterDiffers(world, file, then, file === original ? then.number : 0)))
      continue;
    const { text, wasPublic, wasUnlocked } = then;
    append(world, file, {
      text,
      endsAt: Infinity,
      wasPublic: wasPublic && file === original,
      wasUnlocked,
      isRewound: true,
    });
    if (!isTrashed) count('reverted');
  }
  return counts;
}
