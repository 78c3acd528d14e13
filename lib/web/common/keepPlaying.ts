export const CANNOT_SHOW = 'This browser cannot show this file. Download it to open it.';

/** A URL that is refused so soon after it was signed did not expire, and another would fare no better. */
const RENEWAL_GAP_MS = 10_000;

/** A player does not say why it waits, and Chromium tries a refused range again for minutes. */
async function hasExpired(url: string): Promise<boolean> {
  const answer = await fetch(url, { headers: { Range: 'bytes=0-0' }, cache: 'no-store' }).catch(
    () => undefined,
  );
  // S3 gives the first where the credentials that signed it have expired.
  return answer?.status === 400 || answer?.status === 403;
}

/** A recording can outlast its URL. It then gets a new one, and goes on from the same place. */
export function keepPlaying(
  player: HTMLMediaElement,
  newUrl: () => Promise<string>,
  onFailure: (error: unknown) => void,
): void {
  let renewed = { atMs: -Infinity, atSeconds: 0 };
  let isChecking = false;
  let wantsToPlay = false;
  let hasFault = player.error !== null;

  async function recover(): Promise<void> {
    const isExpired = Date.now() - renewed.atMs > RENEWAL_GAP_MS && (await hasExpired(player.src));
    // After a fault, a new URL is worth a try for as long as playback gets further.
    if (isExpired || (hasFault && Math.abs(player.currentTime - renewed.atSeconds) >= 1)) {
      const src = await newUrl();
      const { currentTime, playbackRate } = player;
      renewed = { atMs: Date.now(), atSeconds: currentTime };
      hasFault = false;
      Object.assign(player, { src, autoplay: wantsToPlay, currentTime, playbackRate });
    } else if (hasFault) {
      const isNetwork = player.error?.code === MediaError.MEDIA_ERR_NETWORK;
      throw new Error(isNetwork ? 'The connection failed. Reload the page to play on.' : CANNOT_SHOW);
    }
  }

  function check(): void {
    if (isChecking) return;
    isChecking = true;
    void recover()
      .catch(onFailure)
      .finally(() => (isChecking = false));
  }

  player.addEventListener('play', () => (wantsToPlay = true));
  // A fault pauses the player too.
  player.addEventListener('pause', () => (wantsToPlay &&= player.error !== null));
  player.addEventListener('error', () => (hasFault = true));
  for (const event of ['error', 'seeking', 'waiting', 'stalled']) player.addEventListener(event, check);
  if (hasFault) check();
}
