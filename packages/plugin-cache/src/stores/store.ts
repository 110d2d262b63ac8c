/** A hit has `text`. A miss has a lease, unless the store cannot keep anything now. */
export interface Lookup {
  readonly text?: string | undefined;
  readonly lease?: string | undefined;
}

/**
 * The entries of one cache. A miss leaves a lease under the key, and a value is taken only while that lease is still
 * there. An eviction removes it, and so wins over any computation that began earlier. No call ever fails.
 */
export interface Store {
  read(key: string): Promise<Lookup>;
  /** Gives false when the value was not taken. */
  write(key: string, lease: string, text: string, timeToLive: number): Promise<boolean>;
  /** Removes one entry, or all. */
  remove(key?: string): Promise<void>;
}

export const NO_STORE: Store = {
  read: async () => ({}),
  write: async () => false,
  remove: async () => undefined,
};
