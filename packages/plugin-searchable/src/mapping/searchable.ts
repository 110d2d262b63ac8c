import type { PropertyPath } from '@sangreal/runtime';

/** What `static searchable` may hold, besides true and false. Add `satisfies Searchable<Album>` to check the names. */
export interface Searchable<T> {
  /** The properties to index, which may lie one step away: `'artist.name'`. By default, all of its own text. */
  only?: readonly PropertyPath<T>[];
  /** Properties to leave out. */
  except?: readonly PropertyPath<T>[];
  /** Makes the words of a property count more, or less, than 1. */
  boost?: Readonly<Partial<Record<PropertyPath<T>, number>>>;
}
