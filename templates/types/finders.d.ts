// These names start with "$" because a domain class's own module would hide any that it also uses.
import type { Argument, Many, MemberValue, QueryOptions } from 'sangreal';

// As a method's type, a subclass's finder may stand in for its parent's, and an editor shows the whole signature.
type Finder<T, Takes extends unknown[], Result> = {
  find(...args: [...Takes, options?: QueryOptions<T>]): Promise<Result>;
}['find'];

/** The finders that take the same arguments. Each one's result follows from the start of its name. */
export type $Finders<T, Takes extends unknown[]> = {
  [name: `findBy${string}`]: Finder<T, Takes, T | null>;
  [name: `findAllBy${string}` | `listOrderBy${string}`]: Finder<T, Takes, T[]>;
  [name: `countBy${string}`]: Finder<T, Takes, number>;
  [name: `findOr${string}`]: Finder<T, Takes, T>;
};

/** Those that start with a boolean property: `findPublished…` and `findAllPublished…`. */
export type $Flagged<T, Takes extends unknown[]> = { [name: string]: Finder<T, Takes, T | null> };
export type $AllFlagged<T, Takes extends unknown[]> = { [name: string]: Finder<T, Takes, T[]> };

export type $Value<Property> = Argument<Property>;
export type $Limit<Property> = Exclude<Argument<Property>, null>;
export type $Pattern<Property> = Property extends unknown ? string : never;
export type $List<Property> = readonly Argument<Property>[] | ReadonlySet<Argument<Property>>;
export type $Range<Property> = readonly [from: $Limit<Property>, to: $Limit<Property>];

export type $Removed<Collection> = Collection extends Many<infer Member> ? Member : never;
export type $Added<Collection> = MemberValue<$Removed<Collection>>;
