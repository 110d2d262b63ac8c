import { isPlainObject, SangrealError, type Class } from '@sangreal/core';
import { forgetField } from '../errors/object-state';
import { modelOf, requireProperty } from '../properties/class-model';
import type { PropertyDescription } from '../properties/property-description';
import { singleValue } from '../types/convert';
import { joinDateParts } from '../types/dates';
import { FieldBinding, type BindingScope } from './field-binding';
import { applyMarkers } from './markers';
import { PathFilter, type BindOptions } from './path-filter';
import { asSource, checkDepth, nested, valueIn, type Source } from './source';
import { isLocalised } from './untrusted';

/** A source that has this method, as `params` does, is bound from what the method returns. */
const BINDING_SOURCE: unique symbol = Symbol.for('sangreal.bindingSource');
type Provider = { [BINDING_SOURCE]?: () => unknown };

const DATE_PARTS = ['year', 'month', 'day', 'hour', 'minute', 'second'];

/**
 * Copies untrusted values, such as `params` or a JSON body, into the declared properties of an object.
 * A value that does not convert leaves its property as it was, and adds a `typeMismatch` error.
 */
export function bindData<T extends object>(target: T, source: object | null | undefined, options: BindOptions = {}): T {
  const type = target.constructor as Class | undefined;
  if (!type || isPlainObject(target)) {
    throw new SangrealError('E_NOT_BINDABLE', 'Data can only be bound to an object with declared properties.', {
      hint: 'Write a class that extends Command, with @Property on each field.',
    });
  }

  const filter = PathFilter.of(options);
  for (const path of filter.paths) checkPath(target, path);

  const given = (source as Provider | null | undefined)?.[BINDING_SOURCE]?.() ?? source;
  let fields = asSource(given, type);
  for (const step of options.prefix?.split(/[.[\]]+/).filter(Boolean) ?? []) {
    const inner = valueIn(nested(fields), step);
    fields = isPlainObject(inner) || Array.isArray(inner) ? (inner as Source) : {};
  }

  bindObject(target, fields, { filter, localised: isLocalised(given), depth: 0, bindObject });
  return target;
}

// A misspelt name in `exclude` would leave the real one open.
function checkPath(target: object, path: string): void {
  let owner = target.constructor as Class | undefined;

  for (const [depth, name] of path.split('.').entries()) {
    if (!owner) return;

    const { byName, reserved } = modelOf(owner);
    if (!byName.has(name) && (reserved.includes(name) || (depth === 0 && name in target))) return;
    owner = requireProperty(owner, name).target;
  }
}

function bindObject(target: object, fields: Source, scope: BindingScope): void {
  checkDepth(scope.depth);
  const source = nested(fields);

  for (const property of modelOf(target.constructor as Class).bindable) {
    const filter = scope.filter.into(property.name);
    if (!filter) continue;

    const marker = singleValue(valueIn(source, `_${property.name}`));
    const value = applyMarkers(submitted(source, property, marker), marker);
    if (value === undefined) continue;

    // A number input says so with its marker, because its `1.234` is the same in every locale.
    const localised = scope.localised && marker !== 'number';
    const own = filter === scope.filter && localised === scope.localised ? scope : { ...scope, filter, localised };

    forgetField(target, property.name);
    property.kind.bind?.(new FieldBinding(target, property, value, own));
  }
}

function submitted(source: Source, { name, type, kind }: PropertyDescription, marker: unknown): unknown {
  const value = valueIn(source, name);

  // `_address.gift` is another spelling of `address._gift`.
  if (isPlainObject(marker)) {
    const markers = Object.entries(marker).map(([inner, mark]) => [`_${inner}`, mark]);
    const fits = kind.shape === 'one' && type === undefined && (value === undefined || isPlainObject(value));
    return fits ? { ...Object.fromEntries(markers), ...value } : value;
  }

  // A browser leaves out an unticked box and an empty choice, so the form sends `_name` to say that it had one.
  if (value === undefined) {
    if (typeof marker !== 'string' || marker === 'number') return undefined;
    return type === 'boolean' && kind.shape === 'one' ? false : '';
  }

  const isStruct = (type === 'date' || type === 'datetime') && ['date.struct', 'struct'].includes(value as string);
  return isStruct ? dateFromParts(source, name, type === 'date' ? 3 : 6) : value;
}

function dateFromParts(source: Source, name: string, count: number): string {
  const parts = DATE_PARTS.slice(0, count).map((part) => {
    const value = singleValue(valueIn(source, `${name}_${part}`));
    return value === undefined ? undefined : typeof value === 'object' ? '?' : String(value).trim();
  });
  if (parts.every((part) => !part)) return '';

  // A part that the form did not ask for has a default; one that was left empty does not.
  return joinDateParts(parts.map((part, index) => (part === '' || (index === 0 && !part) ? '??' : part)));
}
