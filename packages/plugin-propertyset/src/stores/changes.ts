import { DuplicatePropertyKeyError, IllegalPropertyError } from '../errors';
import { toEntry, tryEntry, typesFor, valueOf, type Entry } from '../values/entry';
import { PropertyType, typeName } from '../values/property-type';
import { checkKey, shown } from '../values/text';
import type { Change } from './store';

const { INT, LONG, DOUBLE } = PropertyType;

/** Sets an entry, unless its key has another type. */
export function put(entry: Entry): Change {
  return {
    key: entry.key,
    apply(current) {
      if (current && current.type !== entry.type)
        throw new DuplicatePropertyKeyError(entry.key, current.type, entry.type);
      return entry;
    },
  };
}

/** The entry for a value that has no type yet. */
export function inferEntry(key: string, value: unknown): Entry {
  const types = typesFor(value);
  for (const type of types) {
    const entry = tryEntry(key, type, value);
    if (entry) return entry;
  }

  // The error of the roomiest type says the most.
  const roomiest = typeof value === 'string' || typeof value === 'number' ? types[1] : types[0];
  return toEntry(key, roomiest ?? PropertyType.OBJECT, value);
}

/** Sets a value with the key's type if that can hold it, for 2 may be a DOUBLE, and else with its own. */
export function putActual(key: string, value: unknown): Change {
  checkKey(key);
  const own = inferEntry(key, value);
  // A copy, because the caller may change the value before the write gets its turn.
  const copy: unknown = own.type === PropertyType.OBJECT ? valueOf(own) : value;

  const as = (type: PropertyType): Entry | undefined =>
    type === own.type ? own : typesFor(value).includes(type) ? tryEntry(key, type, copy) : undefined;

  return {
    key,
    apply(current, preferred = []) {
      const types = current ? [current.type] : preferred.includes(own.type) ? [] : preferred;
      return put(types.map(as).find((entry) => entry) ?? own).apply(current);
    },
  };
}

/** Adds to a number. A missing one starts from `start`, which also gives its type, or else from 0. */
export function increase(key: string, by: number | bigint, start?: Entry): Change {
  checkKey(key);
  if (typeof by !== 'bigint' && !Number.isFinite(by)) {
    throw new IllegalPropertyError(`The property "${key}" cannot be increased by ${shown(by)}.`);
  }
  const own = start?.type ?? inferEntry(key, by).type;

  return {
    key,
    readsValue: true,
    apply(current, preferred = []) {
      const allowed = preferred.includes(own) ? own : preferred.find(isNumeric);
      const type = start?.type ?? current?.type ?? allowed ?? own;
      if (current && (current.type !== type || !isNumeric(type)))
        throw new DuplicatePropertyKeyError(key, current.type, own);

      const before = (current?.stored ?? start?.stored ?? 0) as number | bigint;
      if (type !== LONG) return toEntry(key, type, Number(before) + Number(by));
      if (typeof by === 'bigint' || Number.isSafeInteger(by)) return toEntry(key, type, BigInt(before) + BigInt(by));
      throw new IllegalPropertyError(`The property "${key}" is ${typeName(type)}, so it cannot be increased by ${by}.`);
    },
  };
}

function isNumeric(type: PropertyType): boolean {
  return type === INT || type === LONG || type === DOUBLE;
}
