/** `crypto.randomUUID` is missing from pages served over plain HTTP. */
export function randomKey(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join('-');
}

export const idempotencyHeader = (key = randomKey()): Record<string, string> => ({ 'Idempotency-Key': key });
