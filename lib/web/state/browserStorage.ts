// A browser may refuse its storage, and nothing that is kept there is needed.

export function readRecord<Value>(key: string): Record<string, Value | undefined> {
  try {
    return { ...(JSON.parse(localStorage.getItem(key) ?? '{}') as Record<string, Value>) };
  } catch {
    return {};
  }
}

export function writeRecord(key: string, record: object): void {
  try {
    localStorage.setItem(key, JSON.stringify(record));
  } catch {
    // As above.
  }
}
