import type * as z from 'zod/mini';

export type Method = 'GET' | 'HEAD' | 'POST' | 'PATCH' | 'DELETE';

/**
 * What a caller must hold to be let into a route; lib/rules/access.ts says who holds what. `link` reads what a link
 * gives, and `upload` makes files. `write` changes things and destroys nothing, and `full` is all that a user may.
 */
export type Need = 'nothing' | 'link' | 'upload' | 'read' | 'write' | 'full' | 'admin';

/** A JSON schema, a media type for any other body, or `null` for none. */
export type Body = z.ZodMiniType | string | null;

/** All that is declared of an endpoint. The stack, OpenAPI and the client are derived from it. */
export interface Route {
  readonly methods: readonly Method[];
  readonly path: string;
  readonly needs: Need;
  readonly summary: string;
  readonly query?: z.ZodMiniObject;
  readonly headers?: readonly string[];
  readonly json?: z.ZodMiniObject;
  /** The fields beside `file` in a multipart form. */
  readonly form?: z.ZodMiniObject;
  /** Successes only: every refusal is a `Failure`. A status may have several kinds of body. */
  readonly responses: Readonly<Record<number, Body | readonly Body[]>>;
}

/** An area's routes. Each is one Lambda, built from `lambdas/api/<area>/<name>.ts`. */
export type Routes = Readonly<Record<string, Route>>;

export const IDEMPOTENCY = ['Idempotency-Key'];
export const PASSWORD = ['X-File-Password'];
