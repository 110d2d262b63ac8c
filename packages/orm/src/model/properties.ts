import type { Class } from '@sangreal/core';
import type { LogicalType, PropertyDescription } from '@sangreal/validation';
import type { Column, Table } from './columns';
import type { EntityModel, SortOrder } from './entity-model';

/** What a domain class stores. A subclass shares the objects of the properties that it inherits. */
export type PersistentProperty = ValueProperty | EmbeddedProperty | Association;

export type Association = ToOneProperty | HasOneProperty | CollectionProperty;

export type CollectionProperty = ToManyProperty | ValuesProperty;

interface Declared {
  readonly name: string;
  /** The class that declares it. */
  readonly owner: EntityModel;
  readonly nullable: boolean;
  /** It is never shown, serialised, sorted or searched. */
  readonly secret: boolean;
  /** Missing for `id` and `version`, unless the class declares them. */
  readonly description: PropertyDescription | undefined;
}

/** One column. `id` and `version` are values too. */
export interface ValueProperty extends Declared {
  readonly kind: 'value';
  readonly type: LogicalType;
  readonly column: Column;
}

/** An object whose values are columns of its owner's table. */
export interface EmbeddedProperty extends Declared {
  readonly kind: 'embedded';
  readonly type: Class;
  readonly properties: ReadonlyMap<string, ValueProperty | EmbeddedProperty>;
}

/** What saving or deleting an object does to those that an association holds. */
export interface Cascade {
  readonly save: boolean;
  readonly delete: boolean;
  /** An object that is taken out of the association is deleted. */
  readonly orphans: boolean;
}

interface Related extends Declared {
  readonly target: EntityModel;
  readonly cascade: Cascade;
}

/** `@BelongsTo` or `@Reference`: `column` holds the target's id, which is never composite. */
export interface ToOneProperty extends Related {
  readonly kind: 'toOne';
  readonly column: Column;
  /** The target owns this object. */
  readonly belongsTo: boolean;
  readonly inverse: HasOneProperty | ToManyProperty | undefined;
}

/** `@HasOne`: `inverse.column`, in the target's table, holds this object's id. */
export interface HasOneProperty extends Related {
  readonly kind: 'hasOne';
  readonly inverse: ToOneProperty;
}

interface Collection extends Declared {
  readonly shape: 'set' | 'list' | 'map';
  /** The table with one row for each member: a join table, or one of the target's own. */
  readonly table: Table;
  /** Holds the owner's id, in `table`. */
  readonly ownerColumn: Column;
  /** Holds a list's position or a map's key, in `table`. */
  readonly indexColumn: Column | undefined;
}

/** `@HasMany` of a domain class, or `@ManyToMany`. */
export interface ToManyProperty extends Collection, Related {
  readonly kind: 'toMany';
  /** Holds the target's id, in a join table. Missing when `table` is the target's own. */
  readonly elementColumn: Column | undefined;
  readonly manyToMany: boolean;
  /** False for the side of a many-to-many that says `mappedBy`. */
  readonly owning: boolean;
  /** The target's property for the same rows. */
  readonly inverse: ToOneProperty | ToManyProperty | undefined;
  /** The order of a set: its own `sort`, else the target's. */
  readonly sort: readonly SortOrder[];
}

/** `@HasMany` of plain values, which `elementColumn` holds. */
export interface ValuesProperty extends Collection {
  readonly kind: 'values';
  readonly type: LogicalType;
  readonly elementColumn: Column;
}

export function isAssociation(property: PersistentProperty): property is Association {
  return property.kind !== 'value' && property.kind !== 'embedded';
}

export function isCollection(property: PersistentProperty): property is CollectionProperty {
  return property.kind === 'toMany' || property.kind === 'values';
}

/** The property of the members that holds the owner, when their own table keeps the association. */
export function backReferenceOf(property: Association): ToOneProperty | undefined {
  const inverse = property.kind === 'hasOne' || property.kind === 'toMany' ? property.inverse : undefined;
  return inverse?.kind === 'toOne' ? inverse : undefined;
}

/** The columns that a property has in its owner's row. */
export function columnsOf(property: PersistentProperty): Column[] {
  if (property.kind === 'embedded') return [...property.properties.values()].flatMap(columnsOf);
  return property.kind === 'value' || property.kind === 'toOne' ? [property.column] : [];
}
