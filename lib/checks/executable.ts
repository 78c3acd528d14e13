/** Reads the bytes from `start` up to, but not including, `end`. */
export type ReadRange = (start: number, end: number) => Promise<Buffer>;

const ELF = 0x7f454c46;
const MACH_O = [0xfeedface, 0xfeedfacf, 0xcefaedfe, 0xcffaedfe];
const UNIVERSAL_MACH_O = [0xcafebabe, 0xcafebabf];

/** A Java class starts like a universal binary, but has its version where that has a small count. */
const FIRST_JAVA_VERSION = 45;

const PE_POINTER_OFFSET = 0x3c;

/** `MZ` alone proves nothing: a PE file's DOS header must point at a PE signature. */
async function isPe(head: Buffer, size: number, read: ReadRange): Promise<boolean> {
  if (head.length < PE_POINTER_OFFSET + 4 || head.toString('latin1', 0, 2) !== 'MZ') return false;
  const offset = head.readUInt32LE(PE_POINTER_OFFSET);
  return offset + 4 <= size && (await read(offset, offset + 4)).toString('latin1') === 'PE\0\0';
}

export async function executableFormat(
  head: Buffer,
  size: number,
  read: ReadRange,
): Promise<string | undefined> {
  if (head.length < 8) return undefined;
  const magic = head.readUInt32BE(0);
  const next = head.readUInt32BE(4);
  if (magic === ELF) return 'Linux (ELF)';
  const isUniversal = UNIVERSAL_MACH_O.includes(magic) && next > 0 && next < FIRST_JAVA_VERSION;
  if (isUniversal || MACH_O.includes(magic)) return 'macOS (Mach-O)';
  return (await isPe(head, size, read)) ? 'Windows (PE)' : undefined;
}
