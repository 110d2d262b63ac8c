import { isClass, type Class } from '@sangreal/core';
import { declareProperty, POLICY, type LogicalType, type PropertyKind } from '@sangreal/validation';
import { defineAssociation } from '../associations/accessors';
import { ASSOCIATION_KINDS, EMBEDDED_KIND } from '../binding/kinds';
import type { CollectionOptions, EmbeddedOptions, HasOneOptions, ToOneOptions } from './association-options';
import { EMBEDDED_POLICY } from './column-limits';

type FieldDecorator<Owner> = (prototype: Owner, name: string) => void;

/** A to-one whose target owns this object: deleting the target deletes this too. */
export function BelongsTo<Target extends object, Owner extends object>(
  target: () => Class<Target>,
  options?: NoInfer<ToOneOptions<Target, Owner>>,
): FieldDecorator<Owner> {
  return association(ASSOCIATION_KINDS.belongsTo, target, options);
}

/** A to-one without ownership. The target cannot be deleted while this object refers to it. */
export function Reference<Target extends object, Owner extends object>(
  target: () => Class<Target>,
  options?: NoInfer<ToOneOptions<Target, Owner>>,
): FieldDecorator<Owner> {
  return association(ASSOCIATION_KINDS.reference, target, options);
}

/** A one-to-one whose foreign key is in the target's table. The target must point back. */
export function HasOne<Target extends object, Owner extends object>(
  target: () => Class<Target>,
  options?: NoInfer<HasOneOptions<Target, Owner>>,
): FieldDecorator<Owner> {
  return association(ASSOCIATION_KINDS.hasOne, target, options);
}

/** A collection of domain objects, `@HasMany(() => Song)`, or of plain values, `@HasMany('string')`. */
export function HasMany<Member, Owner extends object>(
  target: (() => Class<Member>) | LogicalType,
  options?: NoInfer<CollectionOptions<Member, Owner>>,
): FieldDecorator<Owner> {
  return typeof target === 'string'
    ? association(ASSOCIATION_KINDS.hasMany, undefined, { ...options, type: target })
    : association(ASSOCIATION_KINDS.hasMany, target as () => Class, options);
}

/** A collection kept in a join table. When both classes declare it, the one that does not own it says `mappedBy`. */
export function ManyToMany<Member extends object, Owner extends object>(
  target: () => Class<Member>,
  options?: NoInfer<CollectionOptions<Member, Owner>>,
): FieldDecorator<Owner> {
  return association(ASSOCIATION_KINDS.manyToMany, target, options);
}

/** An object with `@Property` fields of its own, stored in columns of this class's table. */
export function Embedded<Value extends object, Owner extends object>(
  type: () => Class<Value>,
  options?: NoInfer<EmbeddedOptions<Value, Owner>>,
): FieldDecorator<Owner> {
  const target = (): Class => {
    const embedded: unknown = isClass(type) && String(type).startsWith('class') ? type : type();

    // Its fields become columns, so they get a column's options and limits.
    const hasPolicy = (embedded as { [POLICY]?: { limits?: unknown } } | undefined)?.[POLICY]?.limits;
    if (isClass(embedded) && !hasPolicy) Object.defineProperty(embedded, POLICY, { value: EMBEDDED_POLICY });
    return embedded as Class;
  };

  return (prototype, name) => declareProperty(prototype, name, { kind: EMBEDDED_KIND, options, target });
}

function association(
  kind: PropertyKind,
  target: (() => Class) | undefined,
  options: object = {},
): FieldDecorator<object> {
  return (prototype, name) => {
    declareProperty(prototype, name, { kind, options, target });
    defineAssociation(prototype, name, kind.shape === 'many');
  };
}
