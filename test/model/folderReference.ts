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
  world.files.find((file) => file.path === path && latestAt(file, world.hour));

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

export function restore(world, file) {
  if (!latestAt(file, world.hour)) return 404;
  if (file.path && clashes(world, file.path, file)) return 409;
  file.isTrashed = false;
  return 200;
}

/** A path of `null` is out of the folder. */
export function move(world, file, path) {
  if (!isInUse(world, file)) return 404;
  if (path && ((holderOf(world, path) ?? file) !== file || clashes(world, path, file))) return 409;
  const comesIn = !file.path;
  file.path = path;
  if (comesIn) offer(world, file);
  return 200;
}

export function emptyTrash(world) {
  for (const file of world.files) if (file.isTrashed) for (const version of file.versions) version.endsAt = 0;
  return 200;
}

export function remember(world) {
  const present = world.files.filter(
    (file) => file.path && !file.isTrashed && latestAt(file, world.hour + 0.5),
  );
  world.copies.push(new Map(present.map((file) => [file, latestAt(file, world.hour + 0.5)])));
}

const stillHere = (world, now) => world.files.filter((file) => file.path && latestAt(file, now));

/** As it is seen on the half hour. */
export function listAt(world, hour) {
  const now = world.hour + 0.5;
  const copy = world.copies[hour];
  return stillHere(world, now)
    .filter((file) => copy.has(file))
    .map((file) => ({ file, version: copy.get(file), isLost: copy.get(file).endsAt <= now }))
    .sort((a, b) => (a.file.path < b.file.path ? -1 : 1));
}

/** Lets time run, and looks for other content that came after `then`. */
function laterDiffers(world, file, then) {
  const hours = [world.hour, ...file.versions.map(({ endsAt }) => Math.max(endsAt, world.hour))];
  return hours
    .map((hour) => latestAt({ ...file, endsAt: Infinity }, hour))
    .some((latest) => latest?.number > then.number && latest.text !== then.text);
}

export function rewind(world, hour) {
  const counts = {};
  const copy = world.copies[hour];
  const count = (action) => (counts[action] = (counts[action] ?? 0) + 1);
  const files = stillHere(world, world.hour).sort((a, b) => (a.path < b.path ? -1 : 1));
  for (const file of files) if (!copy.has(file) && trash(world, file) === 200) count('trashed');
  for (const file of files.filter((each) => copy.has(each))) {
    const then = copy.get(file);
    const { text, endsAt, wasPublic, wasUnlocked } = then;
    const { isTrashed } = file;
    const differs = laterDiffers(world, file, then);
    if (endsAt <= world.hour || (isTrashed && restore(world, file) !== 200)) count('unrecoverable');
    else {
      if (differs) append(world, file, { text, endsAt: Infinity, wasPublic, wasUnlocked, isRewound: true });
      if (isTrashed || differs) count(isTrashed ? 'restored' : 'reverted');
    }
  }
  return counts;
}
