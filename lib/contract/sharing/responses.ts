import * as z from 'zod/mini';
import { count, pagination, time } from '../answers.ts';
import { ROLES } from '../enums.ts';
import { content, FileInfo, Uploaded } from '../files/responses.ts';

export const Accepted = z.object({
  ...Uploaded.shape,
  /** Set where the file had changed since the suggestion was made. */
  warning: z.optional(z.string()),
});
export type Accepted = z.infer<typeof Accepted>;

export const SharedFiles = z.object({
  success: z.literal(true),
  data: z.array(FileInfo),
  pagination,
});
export type SharedFiles = z.infer<typeof SharedFiles>;

export const Collaborator = z.object({ username: z.string(), role: z.enum(ROLES) });
export type Collaborator = z.infer<typeof Collaborator>;

export const Suggestion = z.object({
  id: z.string(),
  fileId: z.string(),
  ...content,
  author: z.string(),
  message: z.nullable(z.string()),
  createdAt: time,
  /** When it is dropped unless accepted. */
  expiresAt: time,
  /** The expiry that its author asks for the version, counted as if it were accepted now. */
  requestedExpiresAt: z.nullable(time),
  /** The number of the version that it was made on, where that is known. */
  baseVersion: z.nullable(count),
  /** Only in the list: whether the file has changed since it was made. */
  outdated: z.optional(z.boolean()),
});
export type Suggestion = z.infer<typeof Suggestion>;
