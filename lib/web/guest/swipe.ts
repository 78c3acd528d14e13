const MIN_PIXELS = 48;

/** Calls back with 1 for a swipe to the left, and -1 for one to the right. */
export function onSwipe(area: HTMLElement, swiped: (step: number) => void): void {
  let start: Touch | undefined;
  area.addEventListener(
    'touchstart',
    ({ touches, target }) => {
      // A finger there is moving about a zoomed picture, or along a recording.
      const isTaken = (visualViewport?.scale ?? 1) > 1.05 || target instanceof HTMLMediaElement;
      start = touches.length === 1 && !isTaken ? touches[0] : undefined;
    },
    { passive: true },
  );
  area.addEventListener('touchend', ({ changedTouches }) => {
    const end = changedTouches[0];
    if (!start || !end) return;
    const across = start.clientX - end.clientX;
    const down = start.clientY - end.clientY;
    if (Math.abs(across) >= Math.max(MIN_PIXELS, 2 * Math.abs(down))) swiped(Math.sign(across));
  });
}
