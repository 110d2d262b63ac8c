// These names start with "$" because a domain class's own module would hide any that it also uses.
import type { Argument, Many, MemberValue, QueryOptions } from 'sangreal';

// A subclass's finder must be able to stand in for its parent's. So it is a method's type, and it names its parents'
// options, which TypeScript does not see are among its own.
type Finder<T, Parents, Takes extends unknown[], Result> = {
  find(
    ...args: [...Takes, options?: [Parents] extends [never] ? QueryOptions<T> : QueryOptions<T> | OptionsOf<Parents>]
  ): Promise<Result>;
}['find'];

type OptionsOf<Parents> = Parents extends unknown ? QueryOptions<Parents> : never;

/** Finders that take the same arguments, by the rest of their names. The start of a name decides the result. */
export type $Finders<T, Takes extends unknown[], Rest extends string, Parents = never> = {
  [Name in `findBy${Rest}`]: Finder<T, Parents, Takes, T | null>;
} & {
  [Name in `${'findAll' | 'listOrder'}By${Rest}`]: Finder<T, Parents, Takes, T[]>;
} & {
  [Name in `countBy${Rest}`]: Finder<T, Parents, Takes, number>;
} & {
  [Name in `findOr${'Create' | 'Save'}By${Rest}`]: Finder<T, Parents, Takes, T>;
};

interface Results<T> {
  findBy: T | null;
  findAllBy: T[];
  countBy: number;
  findOrCreateBy: T;
  findOrSaveBy: T;
  listOrderBy: T[];
}

type Labelled<Labels, Value> = { [Position in keyof Labels]: Value };

interface ParameterLists<Property, One, Two> {
  value: Labelled<One, $Value<Property>>;
  limit: Labelled<One, $Limit<Property>>;
  limits: Labelled<Two, $Limit<Property>>;
  pattern: Labelled<One, string>;
  range: Labelled<One, $Range<Property>>;
  list: Labelled<One, $List<Property>>;
  none: [];
}

type Forms<Start, End, Takes> = Start extends unknown ? (End extends unknown ? [Start, End, Takes] : never) : never;
type Search = 'findBy' | 'findAllBy' | 'countBy';
type Form =
  | Forms<Search, '' | 'NotEqual', 'value'>
  | Forms<Search, `${'Less' | 'Greater'}Than${'' | 'Equals'}`, 'limit'>
  | Forms<Search, 'Between', 'limits'>
  | Forms<Search, 'Like' | 'Ilike' | 'Rlike', 'pattern'>
  | Forms<Search, 'InRange', 'range'>
  | Forms<Search, 'InList', 'list'>
  | Forms<Search, `Is${'' | 'Not'}${'Null' | 'Empty'}`, 'none'>
  | Forms<'findOrCreateBy' | 'findOrSaveBy', '', 'value'>
  | Forms<'listOrderBy', '', 'none'>;

/**
 * The usual finders of one property, which its class picks from. The type checker works this out only when one is used.
 * `One` and `Two` give the parameters their names.
 */
export type $OfProperty<T, Property, Key extends string, One, Two, Parents = never> = {
  [Each in Form as `${Each[0]}${Key}${Each[1]}`]: Finder<
    T,
    Parents,
    Extract<ParameterLists<Property, One, Two>[Each[2]], unknown[]>,
    Results<T>[Each[0]]
  >;
};

/** Those that start with a boolean property, as `findAllPublished` does, by their whole names. */
export type $Flagged<T, Takes extends unknown[], Names extends string, Parents = never> = {
  [Name in Names]: Finder<T, Parents, Takes, T | null>;
};
export type $AllFlagged<T, Takes extends unknown[], Names extends string, Parents = never> = {
  [Name in Names]: Finder<T, Parents, Takes, T[]>;
};

// Through `infer`, an error message shows the type itself and not the name that it has here.
export type $Value<Property> = [Argument<Property>] extends [infer Value] ? Value : never;
export type $Limit<Property> = [Exclude<Argument<Property>, null>] extends [infer Value] ? Value : never;
export type $Pattern<Property> = [Property] extends [unknown] ? string : never;
export type $List<Property> = [Argument<Property>] extends [infer Value]
  ? readonly Value[] | ReadonlySet<Value>
  : never;
export type $Range<Property> = [$Limit<Property>] extends [infer Value] ? readonly [from: Value, to: Value] : never;

export type $Removed<Collection> = [Collection] extends [Many<infer Member>] ? Member : never;
export type $Added<Collection> = [$Removed<Collection>] extends [infer Member] ? MemberValue<Member> : never;
