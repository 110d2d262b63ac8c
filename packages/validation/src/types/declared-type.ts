import { isClass, isPlainObject, isSubclass, referencedValue, type Class, type TypeInfo } from '@sangreal/core';
import { UploadedFile } from '../binding/uploaded-file';
import type { LogicalType } from './logical-type';

/** What a declared type holds: a plain value, a file, or an object of a class. */
export interface Shape {
  readonly type?: LogicalType | undefined;
  readonly target?: Class | undefined;
  readonly file?: boolean;
  /** It is a list of them. */
  readonly many?: boolean;
  /** The members of an enum or a union of literals. */
  readonly values?: readonly (string | number)[] | undefined;
  /** An enum's values by name. */
  readonly enumeration?: Readonly<Record<string, string | number>> | undefined;
}

const NAMED_TYPES = new Map<string, LogicalType>([
  ['Date', 'datetime'],
  ['Decimal', 'decimal'],
  ['Buffer', 'binary'],
  ['Uint8Array', 'binary'],
  ['Record', 'json'],
]);

const PRIMITIVE_TYPES = {
  string: 'string',
  number: 'int',
  boolean: 'boolean',
  bigint: 'bigint',
  object: 'json',
} as const;

/** Nothing for a type that the compiler could not see through. */
export function shapeOf(declared: TypeInfo): Shape | undefined {
  switch (declared.kind) {
    case 'unknown':
      return undefined;
    case 'literals':
      return shapeOfValues(declared.values);
    case 'array': {
      const element = shapeOf(declared.element);
      if (element?.many || element?.type === 'json') return { type: 'json' };
      return element && { ...element, many: true };
    }
    case 'reference': {
      const type = NAMED_TYPES.get(declared.name);
      const value = type && declared.name !== 'Record' ? undefined : referencedValue(declared);
      if (isClass(value)) return shapeOfClass(value);
      return type ? { type } : isPlainObject(value) ? shapeOfEnum(value) : undefined;
    }
    default:
      return { type: PRIMITIVE_TYPES[declared.kind] };
  }
}

/** Nothing for a class of the language, such as `Map`, which has no properties to bind. */
export function shapeOfClass(type: Class): Shape | undefined {
  if (type === UploadedFile || isSubclass(type, UploadedFile)) return { file: true };
  return (globalThis as Record<string, unknown>)[type.name] === type ? undefined : { target: type };
}

function shapeOfValues(values: readonly unknown[]): Shape | undefined {
  if (values.every((value) => typeof value === 'string')) return { type: 'string', values };
  if (values.every((value) => typeof value === 'number')) {
    return { type: values.every(Number.isInteger) ? 'int' : 'float', values };
  }
  return undefined;
}

function shapeOfEnum(members: Record<string, unknown>): Shape | undefined {
  // A numeric enum also maps each number back to its name.
  const entries = Object.entries(members).filter(([name]) => String(Number(name)) !== name);
  const shape = shapeOfValues(entries.map(([, value]) => value));
  return shape && { ...shape, enumeration: Object.fromEntries(entries) as Shape['enumeration'] };
}

/** The value of the enum member that this text names, if it is not a value already. */
export function memberNamed({ enumeration }: Pick<Shape, 'enumeration'>, raw: unknown): unknown {
  const isName = enumeration && typeof raw === 'string' && Object.hasOwn(enumeration, raw);
  return isName && !Object.values(enumeration).includes(raw) ? enumeration[raw] : raw;
}
