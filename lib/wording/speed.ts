import { formatDuration, formatSize } from './figures.ts';

const WINDOW_MS = 5000;
const WARM_UP_MS = 500;

/** Takes each running total, and gives bytes per second over the last few seconds once there is enough to go on. */
export function speedometer(): (bytes: number) => number | undefined {
  const samples: { atMs: number; bytes: number }[] = [];
  return (bytes) => {
    const atMs = performance.now();
    samples.push({ atMs, bytes });
    while (samples[1] && atMs - samples[1].atMs > WINDOW_MS) samples.shift();
    const [oldest] = samples;
    if (!oldest || atMs - oldest.atMs < WARM_UP_MS || bytes <= oldest.bytes) return undefined;
    return (1000 * (bytes - oldest.bytes)) / (atMs - oldest.atMs);
  };
}

export function describeSpeed(
  bytesPerSecond: number,
  bytesLeft: number,
): { speed: string; timeLeft: string } {
  return {
    speed: `${formatSize(bytesPerSecond)}/s`,
    timeLeft: formatDuration((1000 * bytesLeft) / bytesPerSecond),
  };
}
