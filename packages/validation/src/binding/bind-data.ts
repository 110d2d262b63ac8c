import { isPlainObject, SangrealError, type Class } from '@sangreal/core';
import { forgetField } from '../errors/object-state';
import { modelOf, requireProperty } from '../properties/class-model';
import type { PropertyDescription } from '../properties/property-description';
import { singleValue } from '../types/convert';
import { joinDateParts } from '../types/dates';
import { FieldBinding, type BindingScope } from './field-binding';
import { PathFilter, type BindOptions } from './path-filter';
import { checkDepth, nested, valueIn, type Source } from './source';
import { isLocalised } from './untrusted';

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

  // A misspelt name in `exclude` would leave the real one open.
  const filter = PathFilter.of(options);
  for (const name of filter.names) {
    if (!(name in target) && !modelOf(type).reserved.includes(name)) requireProperty(type, name);
  }

  let fields = asSource(source, type);
  for (const step of options.prefix?.split(/[.[\]]+/).filter(Boolean) ?? []) {
    const inner = valueIn(nested(fields), step);
    fields = isPlainObject(inner) || Array.isArray(inner) ? (inner as Source) : {};
  }

  bindObject(target, fields, { filter, localised: isLocalised(source), depth: 0, bindObject });
  return target;
}

function asSource(source: unknown, type: Class): Source {
  if (source === null || source === undefined) return {};
  if (typeof source === 'object' && !Array.isArray(source)) return source as Source;

  const found = Array.isArray(source) ? 'a list' : `a ${typeof source}`;
  throw new SangrealError('E_INVALID_BINDING', `${type.name} is bound from named values, not from ${found}.`, {
    fault: 'input',
  });
}

function bindObject(target: object, fields: Source, scope: BindingScope): void {
  checkDepth(scope.depth);
  const source = nested(fields);

  for (const property of modelOf(target.constructor as Class).bindable) {
    const filter = scope.filter.into(property.name);
    if (!filter) continue;

    const marker = valueIn(source, `_${property.name}`);
    const value = submitted(source, property, marker !== undefined);
    if (value === undefined) continue;

    // A number input says so with its marker, because its `1.234` is the same in every locale.
    const localised = scope.localised && marker !== 'number';
    const own = filter === scope.filter && localised === scope.localised ? scope : { ...scope, filter, localised };

    forgetField(target, property.name);
    property.kind.bind?.(new FieldBinding(target, property, value, own));
  }
}

function submitted(source: Source, { name, type, kind }: PropertyDescription, marked: boolean): unknown {
  const value = valueIn(source, name);

  // A browser leaves out an unticked box and an empty choice, so the form sends `_name` to say that it had one.
  if (value === undefined) return !marked ? undefined : type === 'boolean' && kind.shape === 'one' ? false : '';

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
