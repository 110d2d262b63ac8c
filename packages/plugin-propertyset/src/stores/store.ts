import type { Entry } from '../values/entry';
import type { PropertyType } from '../values/property-type';

/** A write to one key. It may be applied more than once, so it has no effects of its own. */
export interface Change {
  readonly key: string;
  /** Without this, `current` may come with its type alone. A key that is being added may come as one holding null. */
  readonly readsValue?: boolean;
  /**
   * Gives the new entry, or throws to refuse.
   * @param preferred the types that a schema allows, for a value that several could hold
   */
  apply(current: Entry | undefined, preferred?: readonly PropertyType[]): Entry | Promise<Entry>;
}

/** What an implementation provides. `PropertySet` has checked the keys, and the changes check the values. */
export interface Store {
  /** Nothing may write to it or remove from it. */
  readonly readOnly?: boolean;

  read(key: string): Promise<Entry | undefined>;
  readAll(): Promise<Entry[]>;
  /** Each key's type, without reading the values. */
  types(): Promise<Map<string, PropertyType>>;
  /** Makes all of the changes or none, with no other writer in between. With `replace`, it empties the set first. */
  write(changes: readonly Change[], options?: { replace?: boolean }): Promise<Entry[]>;
  /** Removes one key, or all. */
  remove(key?: string): Promise<void>;

  /** Gives what `write` would store, or throws as it would. */
  preview?(change: Change, current: Entry | undefined): Entry | Promise<Entry>;
  isSettable?(key: string): boolean;
  supportsType?(type: PropertyType): boolean;
}

export function preview(store: Store, change: Change, current: Entry | undefined): Entry | Promise<Entry> {
  return store.preview ? store.preview(change, current) : change.apply(current);
}

export function typesOf(entries: readonly Entry[]): Map<string, PropertyType> {
  return new Map(entries.map(({ key, type }) => [key, type]));
}
