import type { Entry } from '../values/entry';
import type { PropertyType } from '../values/property-type';
import { typesOf, type Change, type Store } from './store';

/** Where a store in this process keeps its entries. */
export interface Shelf {
  get(key: string): Entry | undefined;
  set(key: string, entry: Entry): unknown;
  delete(key: string): unknown;
  clear(): void;
  values(): Iterable<Entry>;
}

// A change may wait for a validator, so the writers of a shelf take turns.
const lastWrites = new WeakMap<Shelf, Promise<unknown>>();

export class MemoryStore implements Store {
  constructor(private readonly shelf: Shelf = new Map<string, Entry>()) {}

  async read(key: string): Promise<Entry | undefined> {
    return this.shelf.get(key);
  }

  async readAll(): Promise<Entry[]> {
    return [...this.shelf.values()];
  }

  async types(): Promise<Map<string, PropertyType>> {
    return typesOf([...this.shelf.values()]);
  }

  write(changes: readonly Change[], { replace = false } = {}): Promise<Entry[]> {
    return this.inTurn(async () => {
      const entries: Entry[] = [];
      for (const change of changes) entries.push(await change.apply(replace ? undefined : this.shelf.get(change.key)));

      if (replace) this.shelf.clear();
      for (const entry of entries) this.shelf.set(entry.key, entry);
      return entries;
    });
  }

  remove(key?: string): Promise<void> {
    return this.inTurn(async () => void (key === undefined ? this.shelf.clear() : this.shelf.delete(key)));
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = (lastWrites.get(this.shelf) ?? Promise.resolve()).then(work);
    lastWrites.set(this.shelf, result.then(ignore, ignore));
    return result;
  }
}

function ignore(): void {}
