import { isPlainObject, type Class } from '@sangreal/core';
import type { FieldBinding } from '../binding/field-binding';
import { instantiate } from '../binding/instantiate';
import { isUntouched } from '../binding/untouched';
import { isUntrusted } from '../binding/untrusted';
import { isNoFile, UploadedFile } from '../binding/uploaded-file';
import { convertValue, formatValue } from '../types/convert';
import { Decimal } from '../types/decimal';
import { MISMATCH, type LogicalType } from '../types/logical-type';
import { isText } from '../types/value-types';
import { readProperty, type PropertyDescription, type PropertyKind } from './property-description';

function rounded(value: unknown, { constraints: { scale } }: PropertyDescription): unknown {
  if (scale === undefined || value === null || value === MISMATCH) return value;

  const decimal = typeof value === 'number' ? new Decimal(value) : (value as Decimal);
  if (decimal.decimalPlaces() <= scale) return value;

  const result = decimal.toDecimalPlaces(scale, Decimal.ROUND_HALF_UP).plus(0);
  return typeof value === 'number' ? result.toNumber() : result;
}

function bindValue(field: FieldBinding): void {
  const { property, target, value: raw } = field;
  const type = property.type as LogicalType;

  // An edit form cannot send a stored file back, so no file means no change.
  if (isNoFile(raw) || (type === 'binary' && raw === '')) return;

  if (isText(type) && isUntouched(raw, readProperty(target, property))) return;

  const value = type === 'binary' && raw === 'null' ? null : rounded(field.parse(type, raw), property);
  if (value !== MISMATCH)
    return field.assign(value === '' && property.nullable && (type !== 'json' || raw === '') ? null : value);

  // A stored time in the hour that the clocks repeat comes back from its form looking ambiguous.
  if (type !== 'datetime' || raw !== formatValue(type, readProperty(target, property))) field.reject();
}

function bindElements(field: FieldBinding, parse: (raw: unknown) => unknown): void {
  const values = field.entries().map(([, raw]) => parse(raw));
  if (values.includes(MISMATCH)) field.reject();
  else field.assign(values.filter((value) => value !== null && value !== ''));
}

function normaliseList(list: unknown, { type }: PropertyDescription): unknown {
  if (!Array.isArray(list)) return MISMATCH;

  const values = Array.from(list, (value) => convertValue(type as LogicalType, value) ?? MISMATCH);
  if (values.includes(MISMATCH)) return MISMATCH;
  return values.every((value, index) => value === list[index]) ? list : values;
}

const asFile = (raw: unknown): unknown =>
  raw === '' || raw === null || isNoFile(raw) ? null : raw instanceof UploadedFile ? raw : MISMATCH;

const isTarget = (value: unknown, { target }: PropertyDescription): value is object =>
  value instanceof (target as Class);

function bindNested(field: FieldBinding): void {
  const { property, target, value } = field;
  if (value === null || value === '') return field.partial ? undefined : field.assign(null);

  const source = field.fieldsOf(value);
  if (!source) return field.reject();

  // A form sends every field of an optional object, even when the person filled in none.
  const current = readProperty(target, property);
  if (property.nullable && !current && isEmptyForm(source)) return field.assign(null);

  const child = isTarget(current, property) ? current : instantiate(property.target as Class);
  field.assign(child);
  field.bindInto(child, source);
}

/** Whether a form's fields for a nested object were all left empty. */
export function isEmptyForm(source: object): boolean {
  const entries = Object.entries(source) as [string, unknown][];
  const isEmpty = (value: unknown): boolean =>
    typeof value === 'string'
      ? ['', 'date.struct'].includes(value.trim())
      : isNoFile(value) || (typeof value === 'object' && value !== null && isEmptyForm(value));
  return entries.length > 0 && entries.every(([name, value]) => name.startsWith('_') || isEmpty(value));
}

function bindNestedList(field: FieldBinding): void {
  const { property, target } = field;
  const entries = field.entries().filter(([, raw]) => raw !== null);
  const sources = entries.map(([, raw]) => field.fieldsOf(raw));
  if (sources.includes(undefined)) return field.reject();

  // Elements are edited in place, so that what cannot be bound in them is kept.
  const current = readProperty(target, property);
  const existing = Array.isArray(current) ? current.filter((child) => isTarget(child, property)) : [];
  const children = entries.map(([index]) => existing[index] ?? instantiate(property.target as Class));

  // Dropping an element would also drop the parts of it that are held back.
  const list = field.partial ? [...new Set([...existing, ...children])] : children;
  field.assign(list);

  const positions = new Map(list.map((child, position) => [child, position]));
  children.forEach((child, index) => field.bindInto(child, sources[index] ?? {}, `[${positions.get(child)}]`));
}

export const VALUE_KIND: PropertyKind = {
  name: 'value',
  shape: 'one',
  normalise: (value, property) => rounded(convertValue(property.type as LogicalType, value), property),
  bind: bindValue,
};

export const LIST_KIND: PropertyKind = {
  name: 'list',
  shape: 'many',
  normalise: normaliseList,
  bind: (field) => bindElements(field, (raw) => field.parse(field.property.type as LogicalType, raw)),
};

export const FILE_KIND: PropertyKind = {
  name: 'file',
  shape: 'one',
  normalise: (value) => (value instanceof UploadedFile ? value : MISMATCH),
  bind(field) {
    const file = asFile(field.value);
    if (file === MISMATCH) field.reject();
    else field.assign(file);
  },
};

export const FILES_KIND: PropertyKind = {
  name: 'files',
  shape: 'many',
  normalise: (list) => (Array.isArray(list) && list.every((file) => file instanceof UploadedFile) ? list : MISMATCH),
  bind: (field) => bindElements(field, asFile),
};

export const OBJECT_KIND: PropertyKind = {
  name: 'object',
  shape: 'one',
  normalise: (value, property) => asInstance(value, property),
  children(owner, property) {
    const child = readProperty(owner, property);
    return isTarget(child, property) ? [['', child]] : [];
  },
  bind: bindNested,
};

export const OBJECTS_KIND: PropertyKind = {
  name: 'objects',
  shape: 'many',
  normalise(list, property) {
    if (!Array.isArray(list)) return MISMATCH;

    const children = Array.from(list, (child) => asInstance(child, property));
    if (children.includes(MISMATCH)) return MISMATCH;
    return children.every((child, index) => child === list[index]) ? list : children;
  },
  children(owner, property) {
    const list = readProperty(owner, property);
    const children: unknown[] = Array.isArray(list) ? list : [];
    return children.flatMap((child, index) => (isTarget(child, property) ? [[`[${index}]`, child] as const] : []));
  },
  bind: bindNestedList,
};

/** TypeScript lets an object literal stand for a class with no methods, and its constraints must still be checked. */
function asInstance(value: unknown, property: PropertyDescription): unknown {
  if (isTarget(value, property)) return value;
  if (!isPlainObject(value) || isUntrusted(value) || Object.hasOwn(value, '__proto__')) return MISMATCH;

  const { constructor: _constructor, ...values } = value;
  return Object.assign(instantiate(property.target as Class), values);
}
