import type { VNode } from 'preact';

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const RING = circle(12, 12, 9);
const SHEET =
  'M13.5 3H7.5A2.5 2.5 0 0 0 5 5.5v13A2.5 2.5 0 0 0 7.5 21h9a2.5 2.5 0 0 0 2.5-2.5v-10zM13.5 3v5.5H19';
const FRAME = 'M6.5 4.5h11a3 3 0 0 1 3 3v9a3 3 0 0 1-3 3h-11a3 3 0 0 1-3-3v-9a3 3 0 0 1 3-3z';
const FOLDER = 'M3 7a2 2 0 0 1 2-2h4l2.5 2.5H19a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2z';
const TRAY = 'M4.5 15.5v2a2.5 2.5 0 0 0 2.5 2.5h10a2.5 2.5 0 0 0 2.5-2.5v-2';

/** Strokes on a 24-unit grid. */
const PATHS = {
  alert: `${RING}M12 7.5v5.5M12 16.4v.1`,
  archive: `${SHEET}M9.5 7h.5M9.5 10.5h.5M9.5 14h.5v3h-.5z`,
  audio: 'M4 10.5v3M8 7v10M12 4v16M16 8.5v7M20 10.5v3',
  back: 'M14.5 6l-6 6 6 6',
  block: `${RING}M5.7 5.7l12.6 12.6`,
  check: 'M5 12.5l4.5 4.5L19 7.5',
  clock: `${RING}M12 7.5V12l3 2`,
  close: 'M6.5 6.5l11 11M17.5 6.5l-11 11',
  copy: 'M11 9h7a2 2 0 0 1 2 2v7a2 2 0 0 1-2 2h-7a2 2 0 0 1-2-2v-7a2 2 0 0 1 2-2zM5 15a2 2 0 0 1-1-2V6a2 2 0 0 1 2-2h7a2 2 0 0 1 2 1',
  diff: 'M12 4v10M7 9h10M7 19h10',
  download: `${TRAY}M12 4v11M7.5 10.5L12 15l4.5-4.5`,
  edit: 'M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5',
  folder: FOLDER,
  forward: 'M9.5 6l6 6-6 6',
  globe: `${RING}M3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18`,
  history: 'M3.5 12a8.5 8.5 0 1 0 2.6-6.1L3.5 8.5M3.5 4v4.5H8M12 8v4.3l2.8 1.7',
  image: `${FRAME}${circle(15.5, 9.5, 1.2)}M3.5 16L9 11l9 8.5`,
  inbox: `${FRAME}M3.5 13H8l1.5 2.5h5L16 13h4.5`,
  key: `${circle(7.5, 12, 4)}M11.5 12H21v3.5M17 12v2.5`,
  layers: 'M4 7.5c5-4 11 2 16-2M4 13c5-4 11 2 16-2M4 18.5c5-4 11 2 16-2',
  link: 'M9.5 14.5l5-5M11 6.5l1.5-1.5a4.5 4.5 0 0 1 6.5 6.5L17.5 13M13 17.5L11.5 19A4.5 4.5 0 0 1 5 12.5L6.5 11',
  lock: 'M7 10.5h10a2 2 0 0 1 2 2V18a2 2 0 0 1-2 2H7a2 2 0 0 1-2-2v-5.5a2 2 0 0 1 2-2zM8 10.5V8a4 4 0 0 1 8 0v2.5',
  move: `${FOLDER}M8.5 13.5h7M13 11l2.5 2.5L13 16`,
  open: 'M14 4h6v6M20 4l-9 9M10 6H6a2 2 0 0 0-2 2v10a2 2 0 0 0 2 2h10a2 2 0 0 0 2-2v-4',
  other: SHEET,
  pdf: `${SHEET}M9 13h6v4H9z`,
  people: `${circle(9, 8, 3.5)}M2.5 20c0-7.5 13-7.5 13 0M16 5a3.5 3.5 0 0 1 0 6.2M18 15c2.2.8 3.5 2.5 3.5 5`,
  person: `${circle(12, 8, 4)}M4.5 20.5c0-7.5 15-7.5 15 0`,
  plus: 'M12 5v14M5 12h14',
  qr: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h2.5v2.5M20 14v.1M14 20v-.1M17.5 20H20v-2',
  revert: 'M8.5 4.5L4 9l4.5 4.5M4 9h10.5a5.25 5.25 0 0 1 0 10.5H10',
  search: `${circle(10.5, 10.5, 6.5)}M15.5 15.5L20 20`,
  shield: 'M12 3l7.5 3v6c0 4.5-3.5 7.5-7.5 9-4-1.5-7.5-4.5-7.5-9V6z',
  signOut: 'M10 4H6.5a2 2 0 0 0-2 2v12a2 2 0 0 0 2 2H10M10 12h10M16 8l4 4-4 4',
  text: `${SHEET}M9 13h6M9 16.5h4`,
  trash: 'M4.5 7h15M9.5 7V4h5v3M6.5 7l.8 11.2a2 2 0 0 0 2 1.8h5.4a2 2 0 0 0 2-1.8L17.5 7',
  upload: `${TRAY}M12 15V4M7.5 8.5L12 4l4.5 4.5`,
  video: `${FRAME}M10 9l5 3-5 3z`,
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

/** The bands of rock along the foot of the sign-in page and the drop zone. */
export function Layers(): VNode {
  return (
    <svg class="layers" viewBox="0 0 120 30" preserveAspectRatio="none" aria-hidden="true">
      <path d="M0 14C18 4 32 16 58 13S96-2 120 3V30H0z" />
      <path d="M0 20C20 12 36 23 62 19S98 7 120 12V30H0z" />
      <path d="M0 26C22 20 40 28 66 25S100 17 120 21V30H0z" />
    </svg>
  );
}
