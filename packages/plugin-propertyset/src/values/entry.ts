import { types } from 'node:util';
import { SangrealError } from '@sangreal/runtime';
import { IllegalPropertyError } from '../errors';
import { decodeDocument, readProperties, writeProperties, xmlProblem } from './documents';
import { isJavaSerialized, JavaSerializedValue } from './java';
import { isJson, isRecord, type JsonValue } from './json';
import { PropertyType, typeName } from './property-type';
import { isShort, isStorableText, LONGEST_STRING, shown } from './text';

/** Any value that a property can hold. */
export type PropertyValue = JsonValue | bigint | Date | Buffer | JavaSerializedValue;

/** A value in the form that is kept: a date as milliseconds, a document as bytes. No caller ever holds it. */
export type Stored = boolean | number | bigint | string | Buffer | null;

export interface Entry {
  readonly key: string;
  readonly type: PropertyType;
  readonly stored: Stored;
}

interface Form {
  /** Ends the sentence "It takes ...". */
  readonly takes: string;
  /** Nothing for a value that does not fit. */
  store(value: unknown): Stored | undefined;
  load?(stored: never): PropertyValue;
  /** Java may have serialised it. */
  readonly document?: boolean;
}

const { BOOLEAN, INT, LONG, DOUBLE, STRING, TEXT, DATE, OBJECT, XML, DATA, PROPERTIES } = PropertyType;

// The years that all three databases hold.
const EARLIEST = Date.parse('1000-01-01T00:00:00.000Z');
const LATEST = Date.parse('9999-12-31T23:59:59.999Z');

const FORMS: Readonly<Record<PropertyType, Form>> = {
  [BOOLEAN]: { takes: 'true or false', store: (value) => (typeof value === 'boolean' ? value : undefined) },
  [INT]: {
    takes: 'a whole number of 32 bits',
    store: (value) => (typeof value === 'number' && (value | 0) === value ? value | 0 : undefined),
  },
  [LONG]: {
    takes: 'a bigint of 64 bits, or a safe integer',
    store(value) {
      if (Number.isSafeInteger(value)) return BigInt(value as number);
      return typeof value === 'bigint' && BigInt.asIntN(64, value) === value ? value : undefined;
    },
  },
  // Adding 0 turns -0, which the databases do not keep, into 0.
  [DOUBLE]: {
    takes: 'a finite number',
    store: (value) => (Number.isFinite(value) ? (value as number) + 0 : undefined),
  },
  [STRING]: {
    takes: `up to ${LONGEST_STRING} characters, without NUL or half a surrogate pair; TEXT has no limit`,
    store: (value) => (isStorableText(value) && isShort(value) ? value : undefined),
  },
  [TEXT]: {
    takes: 'a string without NUL or half a surrogate pair; DATA takes any bytes',
    store: (value) => (isStorableText(value) ? value : undefined),
  },
  [DATE]: {
    takes: 'a Date in the years 1000 to 9999',
    store: (value) => (types.isDate(value) && +value >= EARLIEST && +value <= LATEST ? +value : undefined),
    load: (time: number) => new Date(time),
  },
  [OBJECT]: {
    takes: 'what JSON keeps: plain objects, arrays, strings, finite numbers, booleans and null',
    store: (value) => (isJson(value) ? Buffer.from(JSON.stringify(value)) : undefined),
    load: (bytes: Buffer) => JSON.parse(decodeDocument(bytes)) as JsonValue,
    document: true,
  },
  [XML]: {
    takes: 'a well-formed document, as a string',
    store: (value) => (isStorableText(value) && !xmlProblem(value) ? Buffer.from(value) : undefined),
    load: decodeDocument,
    document: true,
  },
  [DATA]: {
    takes: 'a Buffer',
    store: (value) => (types.isUint8Array(value) ? Buffer.from(value) : undefined),
    load: (bytes: Buffer) => Buffer.from(bytes),
  },
  [PROPERTIES]: {
    takes: 'a plain object of strings',
    store(value) {
      const fits = isRecord(value) && Object.values(value).every((member) => typeof member === 'string');
      return fits ? Buffer.from(writeProperties(value as Record<string, string>)) : undefined;
    },
    load: (bytes: Buffer) => readProperties(decodeDocument(bytes)),
    document: true,
  },
};

/** Checks a value against a type, and takes a copy of it. */
export function toEntry(key: string, type: PropertyType, value: unknown): Entry {
  const entry = tryEntry(key, type, value);
  if (entry) return entry;

  const detail = type === XML && typeof value === 'string' ? xmlProblem(value) : undefined;
  throw new IllegalPropertyError(`The property "${key}" cannot hold ${shown(value)}${detail ? `: ${detail}` : '.'}`, {
    hint: `${typeName(type)} takes ${FORMS[type].takes}.`,
  });
}

export function tryEntry(key: string, type: PropertyType, value: unknown): Entry | undefined {
  if (value === null) return { key, type, stored: null };

  const isJava = value instanceof JavaSerializedValue && FORMS[type].document && isJavaSerialized(value.bytes);
  const stored = isJava ? Buffer.from(value.bytes) : FORMS[type].store(value);
  return stored === undefined ? undefined : { key, type, stored };
}

/** A copy of an entry's value, which the caller may change. */
export function valueOf({ key, type, stored }: Entry): PropertyValue {
  const form = FORMS[type];
  if (stored === null || !form.load) return stored;
  if (form.document && isJavaSerialized(stored as Buffer))
    return new JavaSerializedValue(Buffer.from(stored as Buffer));

  try {
    return form.load(stored as never);
  } catch (cause) {
    throw new SangrealError('E_UNREADABLE_PROPERTY', `What is stored for "${key}" is not a valid ${typeName(type)}.`, {
      hint: 'Set it again, or remove it.',
      cause,
    });
  }
}

/** The types that could hold a value and give back its like; the first that fits is its own. */
export function typesFor(value: unknown): readonly PropertyType[] {
  if (typeof value === 'boolean') return [BOOLEAN];
  if (typeof value === 'number') return [INT, DOUBLE, LONG];
  if (typeof value === 'bigint') return [LONG];
  if (typeof value === 'string') return [STRING, TEXT, XML];
  if (types.isDate(value)) return [DATE];
  if (types.isUint8Array(value)) return [DATA];
  if (value === null) return [OBJECT, BOOLEAN, INT, LONG, DOUBLE, STRING, TEXT, DATE, XML, DATA, PROPERTIES];
  return value instanceof JavaSerializedValue ? [OBJECT, XML, PROPERTIES] : [OBJECT, PROPERTIES];
}
