import { tryEntry, valueOf, type Entry } from '../values/entry';
import type { PropertyType } from '../values/property-type';
import { inferEntry } from './changes';
import type { Shelf } from './memory-store';

const shelves = new WeakMap<object, Shelf>();

/** Shows a caller's Map of plain values as entries. All the sets on one Map share a shelf. */
export function shelfOn(map: Map<string, unknown>): Shelf {
  const shelf = shelves.get(map) ?? new MapShelf(map);
  shelves.set(map, shelf);
  return shelf;
}

class MapShelf implements Shelf {
  /** A plain value does not say whether it is STRING or TEXT, so what was set through a set is remembered. */
  private readonly types = new Map<string, PropertyType>();

  constructor(private readonly map: Map<string, unknown>) {}

  get(key: string): Entry | undefined {
    const value = this.map.get(key);
    if (value === undefined) return undefined;

    const type = this.types.get(key);
    return (type && tryEntry(key, type, value)) || inferEntry(key, value);
  }

  set(key: string, entry: Entry): void {
    this.map.set(key, valueOf(entry));
    this.types.set(key, entry.type);
  }

  delete(key: string): void {
    this.map.delete(key);
    this.types.delete(key);
  }

  clear(): void {
    this.map.clear();
    this.types.clear();
  }

  values(): Entry[] {
    return [...this.map.keys()].flatMap((key) => this.get(key) ?? []);
  }
}
