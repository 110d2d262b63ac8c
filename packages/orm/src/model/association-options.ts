import type { ValidatorResult } from '@sangreal/validation';
import type { SortMapping } from './mapping';

declare module '@sangreal/validation' {
  interface PropertyOptionExtensions {
    /** The column's name, in a domain class. */
    column?: string;
    /** Indexes the column. Properties that give the same name share one index. */
    index?: boolean | string;
    /** SQL that computes the value from the row's columns. Nothing is stored. */
    formula?: string;
    /** The most digits of a `Decimal`, those after the point included. */
    precision?: number;
  }
}

/** What `save` and `delete` pass on to an association's objects. `delete-orphan` deletes those that are taken out. */
export type CascadeOption = 'none' | 'save-update' | 'delete' | 'all' | 'delete-orphan' | 'all-delete-orphan';

interface AssociationOptions<Value, Owner> {
  /** With false, no request can set it. */
  bindable?: boolean;
  /** It is never shown or serialised. */
  secret?: boolean;
  validator?: (value: Value, object: Owner) => ValidatorResult | Promise<ValidatorResult>;
}

interface CascadingOptions {
  /** Replaces what ownership implies. */
  cascade?: CascadeOption | readonly CascadeOption[];
}

/** What `@BelongsTo` and `@Reference` take. */
export interface ToOneOptions<Target, Owner> extends AssociationOptions<Target, Owner>, CascadingOptions {
  /** Follows from `One<Target | null>`. */
  nullable?: boolean;
  /** True for a one-to-one, or the properties within which it is unique. */
  unique?: boolean | string | readonly string[];
  column?: string;
  /** Every foreign key has an index unless this is false. */
  index?: boolean | string;
}

/** What `@HasOne` takes. */
export interface HasOneOptions<Target, Owner> extends AssociationOptions<Target, Owner>, CascadingOptions {
  nullable?: boolean;
  /** The other class's property that points back, when it has several. */
  mappedBy?: string;
}

/** What `@HasMany` and `@ManyToMany` take. */
export interface CollectionOptions<Member, Owner> extends AssociationOptions<Member[], Owner>, CascadingOptions {
  /** The other class's property for the same rows, or `none` when it has none. */
  mappedBy?: string;
  /** The order of the members, by their own properties. */
  sort?: SortMapping;
  order?: 'asc' | 'desc';
  /** Keeps the members in the order in which they were put. */
  list?: boolean;
  /** Keeps the members by string keys. Declare the field as `ManyMap`. */
  map?: boolean;
  /** The column of a list's positions or a map's keys. */
  indexColumn?: string;
  /** The join table's name, its column for this class (`key`), and its column for the member. */
  joinTable?: string | { name?: string; key?: string; column?: string };
  minSize?: number;
  maxSize?: number;
  size?: readonly [number, number];
  /** The values that a collection of plain values may hold. */
  inList?: readonly Member[];
}

/** What `@Embedded` takes. */
export interface EmbeddedOptions<Value, Owner> extends AssociationOptions<Value, Owner> {
  nullable?: boolean;
  /** What the names of its columns start with, in place of the property's name and an underscore. */
  prefix?: string;
}
