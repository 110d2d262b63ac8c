import { SangrealError } from '@sangreal/core';
import { LRUCache } from 'lru-cache';
import type { SessionSettings } from '../settings';
import { withChanges, type SessionChanges, type SessionStore, type StoredSession } from './session-store';

interface Entry {
  readonly values: StoredSession;
  readonly expires: number;
}

/** Keeps sessions in this process. When it is full, the one that was used longest ago goes. */
export class MemorySessionStore implements SessionStore {
  private readonly entries: LRUCache<string, Entry>;

  constructor({ sessions, size }: SessionSettings['memory']) {
    // With `max`, the cache would reserve room for every session at once; each counts as its share of the size instead.
    const share = Math.ceil(size / sessions);
    const sizeOf = ({ values }: Entry): number =>
      Object.entries(values).reduce((sum, [key, text]) => sum + key.length + text.length, 0);

    this.entries = new LRUCache({ maxSize: size, sizeCalculation: (entry) => Math.max(share, sizeOf(entry)) });
  }

  load(id: string): StoredSession | undefined {
    const entry = this.entries.get(id);
    if (entry && entry.expires > Date.now()) return entry.values;

    this.entries.delete(id);
    return undefined;
  }

  create(id: string, values: StoredSession, timeout: number): void {
    const earlier = this.entries.peek(id);
    if (this.entries.set(id, { values, expires: Date.now() + timeout }).has(id)) return this.dropExpired();

    if (earlier) this.entries.set(id, earlier);
    throw new SangrealError('E_SESSION_TOO_LARGE', 'The session is larger than the setting "session.memory.size".');
  }

  update(id: string, changes: SessionChanges, timeout: number): boolean {
    const values = this.load(id);
    if (values) this.create(id, withChanges(values, changes), timeout);
    return values !== undefined;
  }

  take(id: string, key: string): boolean {
    const values = this.load(id);
    if (values?.[key] === undefined) return false;

    this.entries.set(id, { values: withChanges(values, { [key]: null }), expires: this.entries.peek(id)!.expires });
    return true;
  }

  destroy(id: string): StoredSession | undefined {
    const values = this.load(id);
    this.entries.delete(id);
    return values;
  }

  // Each write clears the old end, so no timer is needed.
  private dropExpired(): void {
    const oldest = (): Entry | undefined => this.entries.rvalues().next().value as Entry | undefined;
    while ((oldest()?.expires ?? Infinity) <= Date.now()) this.entries.pop();
  }
}
