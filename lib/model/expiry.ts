/** `null` is a request that names no expiry, which may not lengthen a link as `never` does. */
export type WantedExpiry = { readonly atMs: number } | { readonly afterMs: number } | 'never' | null;
