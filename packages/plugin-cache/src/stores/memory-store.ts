import { LRUCache } from 'lru-cache';
import type { CacheLimits } from '../settings';
import type { Lookup, Store } from './store';

export class MemoryStore implements Store {
  private readonly values: LRUCache<string, string>;
  private readonly leases: LRUCache<string, string>;
  private leaseCount = 0;

  constructor({ maxEntries, maxSize }: CacheLimits) {
    this.values = new LRUCache({ max: maxEntries, maxSize, sizeCalculation: (text) => text.length });
    this.leases = new LRUCache({ max: Math.max(maxEntries, 1000) });
  }

  async read(key: string): Promise<Lookup> {
    const text = this.values.get(key);
    if (text !== undefined) return { text };

    const lease = this.leases.get(key) ?? String(++this.leaseCount);
    this.leases.set(key, lease);
    return { lease };
  }

  async write(key: string, lease: string, text: string, timeToLive: number): Promise<boolean> {
    if (this.leases.get(key) !== lease) return false;

    this.leases.delete(key);
    this.values.set(key, text, { ttl: timeToLive });
    return true;
  }

  async remove(key?: string): Promise<void> {
    for (const entries of [this.values, this.leases]) {
      if (key === undefined) entries.clear();
      else entries.delete(key);
    }
  }
}
