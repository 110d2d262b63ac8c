import { types } from 'node:util';
import { propertiesOf, SangrealError, type Class } from '@sangreal/runtime';

const DEEPEST = 64;

/**
 * A value as JSON can hold it, without secrets. An object whose class does not say what it shows is refused, because
 * its private fields and injected beans would go along.
 */
export function toData(value: unknown, depth = 0): unknown {
  if (depth > DEEPEST) throw unsendable(`contains itself, or is nested more than ${DEEPEST} levels deep.`);

  if (value === undefined || value === null) return null;
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && !Number.isFinite(value)) throw unsendable(`has the number ${value}.`);
  if (typeof value === 'function' || typeof value === 'symbol') throw unsendable(`has a ${typeof value}.`);
  if (typeof value !== 'object') return value;

  if (types.isUint8Array(value)) return Buffer.from(value).toString('base64');
  if (Array.isArray(value) || types.isSet(value)) return Array.from(value, (one) => toData(one, depth + 1));
  if ('toJSON' in value && typeof value.toJSON === 'function') return toData(value.toJSON(), depth + 1);

  const entries = entriesOf(value).filter(([, one]) => one !== undefined);
  return Object.fromEntries(entries.map(([name, one]) => [name, toData(one, depth + 1)]));
}

function entriesOf(object: object): [string, unknown][] {
  const prototype = Object.getPrototypeOf(object) as object | null;
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;

  if (isPlain || types.isMap(object)) {
    const entries = types.isMap(object) ? [...object] : Object.entries(object);
    return entries.flatMap(([name, one]) => (/password/i.test(String(name)) ? [] : [[String(name), one]]));
  }

  const properties = propertiesOf(object.constructor as Class);
  if (properties.length > 0) {
    return properties.filter(({ secret }) => !secret).map(({ name }) => [name, Reflect.get(object, name)]);
  }

  throw 'then' in object
    ? unsendable('has a promise or an association.', 'Write "await" before it.')
    : unsendable(
        `has an object of the class ${object.constructor.name}.`,
        'Return plain data, or give the class @Property fields or toJSON.',
      );
}

function unsendable(problem: string, hint?: string): SangrealError {
  return new SangrealError('E_UNSENDABLE_RESULT', `The result cannot be sent: it ${problem}`, { hint });
}
