import * as z from 'zod/mini';

export const time = z.iso.datetime();
export const count = z.int().check(z.gte(0));

export const Failure = z.object({ success: z.literal(false), error: z.string(), code: z.string() });
export type Failure = z.infer<typeof Failure>;

export const Message = z.object({ message: z.string() });

/** The envelope of the sharing routes' answers. */
export const wrapped = <Data extends z.ZodMiniType>(
  data: Data,
): z.ZodMiniObject<{ success: z.ZodMiniLiteral<true>; data: Data }> =>
  z.object({ success: z.literal(true), data });

export const pagination = z.object({ limit: count, nextCursor: z.nullable(z.string()) });
