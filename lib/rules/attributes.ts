import type { AttributeFields } from '../contract/files/requests.ts';
import type { Attributes } from '../contract/files/responses.ts';
import type { Version, VersionAttributes } from '../model/files.ts';
import { isoTime, parseInstant } from './expiry.ts';

// A version's attributes travel whole from a request to the table and back. Only this file looks inside.

export function readAttributes({ modifiedAt }: AttributeFields): VersionAttributes {
  return { modifiedAtMs: modifiedAt === undefined ? undefined : parseInstant('modifiedAt', modifiedAt) };
}

export const attributesOf = ({ modifiedAtMs, keptName }: VersionAttributes): VersionAttributes => ({
  modifiedAtMs,
  keptName,
});

export function presentAttributes({ modifiedAtMs, createdAtMs }: Version): Attributes {
  return { modifiedAt: isoTime(modifiedAtMs ?? createdAtMs) };
}
