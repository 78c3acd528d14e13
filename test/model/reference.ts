// Strata as its documents describe it, in memory and with no regard for cost. Time is in whole hours,
// an expiry lies on a half hour, and `Infinity` is never. Each change gives the status that is due.

const ROLES_FOR = {
  history: ['OWNER', 'EDITOR', 'VIEWER'],
  write: ['OWNER', 'EDITOR'],
  manage: ['OWNER'],
};

export const newWorld = (quotas) => ({ hour: 0, quotas, files: [], upload: undefined });

export const liveVersions = (world, file) =>
  file.endsAt > world.hour ? file.versions.filter(({ endsAt }) => endsAt > world.hour) : [];

export const latest = (world, file) => liveVersions(world, file).at(-1);

export const endOf = (file) => Math.min(file.endsAt, Math.max(...file.versions.map(({ endsAt }) => endsAt)));

export const isLinkOpen = (world, file) => file.isPublic && file.linkEndsAt > world.hour;

/** A stranger gets the latest version or nothing. */
export const served = (world, file) =>
  isLinkOpen(world, file) && latest(world, file)?.isPublished ? latest(world, file) : undefined;

/** Lets time run until the latest version is one that was not published, or there is none. */
function publishedUntil(world, file) {
  if (!latest(world, file)?.isPublished) return endOf(file);
  const ends = [file.endsAt, ...liveVersions(world, file).map(({ endsAt }) => endsAt)];
  return Math.min(...ends.filter((hour) => !latest({ hour }, file)?.isPublished));
}

/** The status with which `user` is refused an action on a file, if they are. */
export function refusal(world, file, user, action) {
  const role = user === file.owner ? 'OWNER' : file.roles[user];
  if (!latest(world, file) || !(role || served(world, file))) return 404;
  return action === 'read' || ROLES_FOR[action].includes(role) ? undefined : 403;
}

/** Expired versions count until a clean-up takes them. */
const textsOf = ({ files }, user) =>
  new Set(files.filter(({ owner }) => owner === user).flatMap(({ versions }) => versions.map((v) => v.text)));

export function usageOf(world, user) {
  const suggestions = world.files.flatMap((file) => file.suggestions).filter(({ author }) => author === user);
  const texts = [...textsOf(world, user), ...suggestions.map(({ text }) => text)];
  const reservedBytes =
    world.upload?.file.owner === user && !world.upload.refused ? world.upload.text.length : 0;
  return { usedBytes: texts.join('').length, reservedBytes };
}

function overQuota(world, user, text) {
  const { usedBytes, reservedBytes } = usageOf(world, user);
  return text.length > 0 && usedBytes + reservedBytes + text.length > world.quotas[user] ? 413 : undefined;
}

const noRoomFor = (world, user, text) =>
  textsOf(world, user).has(text) ? undefined : overQuota(world, user, text);

/** `endsAt` is unset where the request names no expiry. Only one that the owner names may lengthen a link. */
function append(world, file, user, text, given = undefined) {
  const endsAt = given ?? Infinity;
  const isPublished = isLinkOpen(world, file);
  if (isPublished && (user !== file.owner || given === undefined)) {
    const oldEnd = publishedUntil(world, file);
    if (Math.min(endsAt, file.endsAt, file.linkEndsAt) > oldEnd) file.linkEndsAt = oldEnd;
  }
  file.versions.push({ number: ++file.lastNumber, text, endsAt, isPublished });
}

function empty(file) {
  Object.assign(file, { versions: [], suggestions: [] });
}

/** Makes `change` and gives `status`, unless there is a refusal. */
function unless(refused, status, change) {
  if (refused === undefined) change();
  return refused ?? status;
}

export function create(world, user, { text, endsAt, isPublic }) {
  return unless(noRoomFor(world, user, text), isPublic ? 200 : 201, () => {
    const file = {
      owner: user,
      isPublic,
      roles: {},
      versions: [],
      suggestions: [],
      lastNumber: 0,
      linkEndsAt: Infinity,
    };
    // The sharing route's expiry ends the file, and the other's only the version.
    file.endsAt = isPublic ? endsAt : Infinity;
    append(world, file, user, text, isPublic ? Infinity : endsAt);
    world.files.push(file);
  });
}

export function add(world, file, user, { text, endsAt }) {
  // An editor must not learn from a full quota what the owner holds.
  const full = (user === file.owner ? noRoomFor : overQuota)(world, file.owner, text);
  return unless(refusal(world, file, user, 'write') ?? full, 201, () =>
    append(world, file, user, text, endsAt),
  );
}

const versionRefusal = (world, file, user, action, number) =>
  refusal(world, file, user, action) ??
  (liveVersions(world, file).some((version) => version.number === number) ? undefined : 404);

export const revert = (world, file, user, number) =>
  unless(versionRefusal(world, file, user, 'write', number), 200, () =>
    append(world, file, user, file.versions.find((version) => version.number === number).text),
  );

export const deleteVersion = (world, file, user, number) =>
  unless(versionRefusal(world, file, user, 'manage', number), 200, () => {
    file.versions = file.versions.filter((version) => version.number !== number);
    if (latest(world, file)) return;
    empty(file);
    endForbiddenUpload(world, file);
  });

export const manage = (world, file, user, change) =>
  unless(refusal(world, file, user, 'manage'), 200, change);

/** An upload that has lost its right stays known to the model, as `complete` must still give that refusal. */
function endForbiddenUpload(world, file) {
  if (world.upload?.file === file) world.upload.refused ??= refusal(world, file, world.upload.user, 'write');
}

export const deleteFile = (world, file, user) =>
  manage(world, file, user, () => {
    empty(file);
    endForbiddenUpload(world, file);
  });

export const grant = (world, file, user, invited, role) =>
  manage(world, file, user, () => {
    file.roles[invited] = role;
    endForbiddenUpload(world, file);
  });

export const setVisibility = (world, file, user, isPublic) =>
  manage(world, file, user, () => {
    if (isPublic && !isLinkOpen(world, file)) publish(world, file);
    file.isPublic = isPublic;
  });

export function publish(world, file) {
  if (file.linkEndsAt <= world.hour) file.linkEndsAt = Infinity;
  file.isPublic = latest(world, file).isPublished = true;
}

export const setLinkEnd = (world, file, user, linkEndsAt) =>
  manage(world, file, user, () => Object.assign(file, { isPublic: isLinkOpen(world, file), linkEndsAt }));

export const setEnd = (world, file, user, endsAt) =>
  manage(world, file, user, () => {
    if (endsAt === endOf(file)) return;
    if (file.versions.every((version) => version.endsAt < endsAt)) latest(world, file).endsAt = Infinity;
    file.endsAt = endsAt;
  });

export const suggest = (world, file, user, text) =>
  unless(refusal(world, file, user, 'read') ?? overQuota(world, user, text), 200, () =>
    file.suggestions.push({ author: user, text }),
  );

export function accept(world, file, user) {
  const [{ author, text }] = file.suggestions;
  const full = author === user ? undefined : noRoomFor(world, user, text);
  return unless(refusal(world, file, user, 'manage') ?? full, 200, () =>
    append(world, file, user, file.suggestions.shift().text),
  );
}

export function decline(world, file, user) {
  const isAuthor = file.suggestions[0].author === user;
  return unless(isAuthor ? undefined : refusal(world, file, user, 'manage'), 200, () =>
    file.suggestions.shift(),
  );
}

export const open = (world, file, user, { text, endsAt }) =>
  unless(refusal(world, file, user, 'write') ?? overQuota(world, file.owner, text), 202, () => {
    world.upload = { file, user, text, endsAt };
  });

/** Rights and expiry are judged again, as they are at the commit. */
export function complete(world) {
  const { file, user, text, endsAt, refused: ended } = world.upload;
  world.upload = undefined;
  const refused = ended ?? refusal(world, file, user, 'write') ?? (endsAt <= world.hour ? 400 : undefined);
  return unless(refused, 201, () => append(world, file, user, text, endsAt));
}

export function sweep(world) {
  for (const file of world.files) file.versions = file.versions.filter(({ endsAt }) => endsAt > world.hour);
}

export function prune(world) {
  if (world.upload) complete(world);
  sweep(world);
  for (const file of world.files) if (!latest(world, file)) empty(file);
}
