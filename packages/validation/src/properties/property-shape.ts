import { didYouMean, fieldType, isClass, type Class, type TypeInfo } from '@sangreal/core';
import { shapeOf, shapeOfClass, type Shape } from '../types/declared-type';
import type { LogicalType } from '../types/logical-type';
import { LOGICAL_TYPES } from '../types/value-types';
import { invalidProperty, type MergedDeclaration } from './declarations';
import { FILE_KIND, FILES_KIND, LIST_KIND, OBJECT_KIND, OBJECTS_KIND, VALUE_KIND } from './kinds';
import { policyOf, type PropertyKind } from './property-description';

export interface PropertyShape extends Shape {
  readonly kind: PropertyKind;
  readonly declaredType: TypeInfo | undefined;
}

/** The types that a field may be given, by the type that it would have without saying. */
const ALTERNATIVES: Partial<Record<LogicalType, readonly LogicalType[]>> = {
  string: ['text', 'date', 'uuid'],
  int: ['float'],
};

const DESIGN_TYPES = new Set(['String', 'Number', 'Boolean', 'BigInt']);

/** What a property holds. An explicit `type` wins over the declared one, as long as the field can hold it. */
export function shapeOfProperty(owner: Class, declaration: MergedDeclaration): PropertyShape {
  const { name, kind, options } = declaration;
  const declaredType = fieldType(owner, name) ?? designType(owner, name);

  if (declaration.target) {
    const target = classFrom(owner, name, declaration.target);
    return { target, declaredType, kind: kind ?? kindOf({ target }) };
  }

  const inferred = declaredType && shapeOf(declaredType);
  const shape = options.type === undefined ? inferred : explicitShape(owner, declaration, declaredType, inferred);
  if (kind) return { ...shape, kind, declaredType };
  if (shape) return { ...shape, kind: kindOf(shape), declaredType };

  const named = declaredType?.kind === 'reference' ? `the type ${declaredType.name}` : 'a type';
  const hint = `Say what it holds, as in @Property({ type: 'string' }). The types are ${LOGICAL_TYPES.join(', ')}.`;
  throw invalidProperty(owner, name, `has ${named} that Sangreal cannot see through.`, hint);
}

function explicitShape(
  owner: Class,
  { name, options }: MergedDeclaration,
  declaredType: TypeInfo | undefined,
  inferred: Shape | undefined,
): Shape | undefined {
  const given: unknown = Array.isArray(options.type) ? options.type[0] : options.type;
  const many = Array.isArray(options.type) || declaredType?.kind === 'array';

  if (typeof given === 'function') {
    const shape = shapeOfClass(classFrom(owner, name, given as () => Class));
    return shape && { ...shape, many };
  }

  const type = LOGICAL_TYPES.find((candidate) => candidate === given);
  if (!type) {
    const hint = didYouMean(String(given), LOGICAL_TYPES) ?? `Use one of: ${LOGICAL_TYPES.join(', ')}.`;
    throw invalidProperty(owner, name, `has the unknown type "${String(given)}".`, hint);
  }
  if (type === 'json') return { type };

  const possible = inferred?.type && [inferred.type, ...(ALTERNATIVES[inferred.type] ?? [])];
  if (possible && !possible.includes(type)) {
    const hint =
      type === 'date'
        ? 'A calendar day is a string, YYYY-MM-DD; a Date is an instant.'
        : `Change the field's type, or use one of: ${possible.join(', ')}.`;
    throw invalidProperty(owner, name, `is declared with a type that cannot hold "${type}".`, hint);
  }
  return { type, many, values: inferred?.values, enumeration: inferred?.enumeration };
}

function classFrom(owner: Class, name: string, thunk: () => Class): Class {
  const target: unknown = Function.prototype.toString.call(thunk).startsWith('class') ? thunk : thunk();
  if (isClass(target)) return target;
  throw invalidProperty(owner, name, 'does not name a class.', 'Write a function that returns it: () => Address.');
}

function kindOf({ target, file, many }: Shape): PropertyKind {
  if (file) return many ? FILES_KIND : FILE_KIND;
  if (!target) return many ? LIST_KIND : VALUE_KIND;

  const { referenceKind, referenceListKind } = policyOf(target);
  return many ? (referenceListKind ?? OBJECTS_KIND) : (referenceKind ?? OBJECT_KIND);
}

/** What plain `tsc` records with `emitDecoratorMetadata`. */
function designType(owner: Class, name: string): TypeInfo | undefined {
  const type: unknown = Reflect.getMetadata('design:type', owner.prototype as object, name);
  if (!isClass(type) || type.name === 'Object') return undefined;
  if (type.name === 'Array') return { kind: 'array', element: { kind: 'unknown' } };

  return DESIGN_TYPES.has(type.name)
    ? { kind: type.name.toLowerCase() as 'string' }
    : { kind: 'reference', name: type.name, resolve: () => type };
}
