/** How long a download's button ignores further presses, each of which could spend a download. */
export const DOWNLOAD_PAUSE_MS = 2000;

/** Two pictures are made at a time, so the last of a drop may take minutes, and a broken one never comes. */
const LOOK_AGAIN_MS = [1500, 4000, 10_000, 30_000, 60_000, 120_000, 240_000];

/** Looks ever less often for what the server does after it has answered. Gives a way to stop. */
export function lookAgain(look: () => void): () => void {
  const timers = LOOK_AGAIN_MS.map((delayMs) => setTimeout(look, delayMs));
  return () => timers.forEach(clearTimeout);
}
