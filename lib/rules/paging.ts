import { ApiError } from '../contract/errors.ts';

export interface Page<Row> {
  readonly rows: Row[];
  readonly nextCursor: string | null;
}

export function mapPage<Row, Mapped>(
  { rows, nextCursor }: Page<Row>,
  map: (row: Row, index: number) => Mapped,
): Page<Mapped> {
  return { rows: rows.map(map), nextCursor };
}

export function encodeCursor(position: string): string {
  return Buffer.from(position).toString('base64url');
}

export const invalidCursor = (): ApiError =>
  new ApiError('INVALID_CURSOR', 'The cursor is not one that this route gave. Start again without it.');

/** `shape` must be strict: the store would refuse a position outside the range that is being read. */
export function decodeCursor(cursor: string, shape: RegExp): string {
  const position = Buffer.from(cursor, 'base64url').toString();
  if (encodeCursor(position) !== cursor || !shape.test(position)) throw invalidCursor();
  return position;
}
