import { createHash, randomInt } from 'node:crypto';

// No dash, which a command line would take for an option, and nothing that a double click stops at.
const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** 130 random bits. */
const ID_LENGTH = 22;

export function newId(): string {
  return Array.from({ length: ID_LENGTH }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join('');
}

export function newSecret(): string {
  return newId() + newId();
}

export function isId(text: string): boolean {
  return /^[0-9A-Za-z]{22}$/.test(text);
}

/** The number rides at the end, so that a version is found by key and needs no index. */
export function newVersionId(versionNumber: number): string {
  return newId() + versionNumber.toString(36);
}

export function versionNumberOf(versionId: string): number | undefined {
  return /^[0-9A-Za-z]{22}[0-9a-z]{1,6}$/.test(versionId)
    ? parseInt(versionId.slice(ID_LENGTH), 36)
    : undefined;
}

export function sha256Hex(data: string | Buffer): string {
  return createHash('sha256').update(data).digest('hex');
}
