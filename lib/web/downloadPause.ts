/** How long a download's button ignores further presses, each of which could spend a download. */
export const DOWNLOAD_PAUSE_MS = 2000;
