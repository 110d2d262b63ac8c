import { isPlainObject, SangrealError, type Class } from '@sangreal/core';

export type Source = Readonly<Record<string, unknown>>;

const PATH_MARK = /[.[]/;
const INDEX = /^\d{1,9}$/;

// A list whose gaps were closed keeps the indexes that were sent, or `songs[1].title` alone would edit the first song.
const INDEXES: unique symbol = Symbol.for('sangreal.indexes');

/** On an object whose keys were typed, so that a dot in one is no step of a path. */
export const WHOLE_KEYS = Symbol('whole keys');

// Far past the limit on requests; it only keeps a circular source from exhausting the stack.
const DEEPEST = 100;

export function checkDepth(depth: number): void {
  if (depth <= DEEPEST) return;
  throw new SangrealError('E_BINDING_TOO_DEEP', `The data to bind is nested more than ${DEEPEST} levels deep.`, {
    fault: 'input',
  });
}

export function asSource(source: unknown, type: Class): Source {
  if (source === null || source === undefined) return {};
  if (isQueryString(source)) return fromQueryString(source);
  if (typeof source === 'object' && !Array.isArray(source)) return source as Source;

  const found = Array.isArray(source) ? 'a list' : `a ${typeof source}`;
  throw new SangrealError('E_INVALID_BINDING', `${type.name} is bound from named values, not from ${found}.`, {
    fault: 'input',
  });
}

function isQueryString(source: unknown): source is URLSearchParams {
  return (source as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'URLSearchParams';
}

function fromQueryString(query: URLSearchParams): Source {
  const source = Object.create(null) as Record<string, string | string[]>;
  for (const [key, value] of query) {
    const earlier = source[key];
    if (Array.isArray(earlier)) earlier.push(value);
    else source[key] = earlier === undefined ? value : [earlier, value];
  }
  return source;
}

export function valueIn(source: Source, name: string): unknown {
  return Object.hasOwn(source, name) ? source[name] : undefined;
}

/** Nests the first step of names such as `address.city` and `songs[0].title`. Binding nests the rest as it descends. */
export function nested(source: Source): Source {
  const paths = Object.keys(source).filter((key) => PATH_MARK.test(key));
  if (paths.length === 0 || WHOLE_KEYS in source) return source;

  const groups = new Map<string, Record<string, unknown>>();
  const result = Object.assign(Object.create(null) as Record<string, unknown>, source);

  for (const path of paths) {
    const [, head, bracketed, rest = ''] = /^([^.[]+)(?:\[([^\]]*)\]|\.)(.*)$/s.exec(path) ?? [];
    if (head === undefined) continue;

    delete result[path];
    if (bracketed === '' && rest === '') {
      result[head] ??= source[path];
      continue;
    }

    // A source that has both spellings already holds the nested one.
    const existing = valueIn(source, head);
    if (existing !== undefined && !isPlainObject(existing)) continue;

    const group = groups.get(head) ?? Object.assign(Object.create(null) as Record<string, unknown>, existing);
    group[(bracketed ?? '') + rest] = source[path];
    groups.set(head, group);
    result[head] = group;
  }
  return result;
}

/** The elements of a list with their indexes, in order. A lone value is a list of one, and nothing is an empty list. */
export function entriesOf(raw: unknown): [number, unknown][] {
  if (raw === null || raw === undefined || raw === '') return [];
  if (!Array.isArray(raw) && !isPlainObject(raw)) return [[0, raw]];

  const indexes = (raw as { [INDEXES]?: readonly number[] })[INDEXES];
  if (Array.isArray(raw) && indexes?.length === raw.length) return indexes.map((index, at) => [index, raw[at]]);

  const entries = Object.entries(Array.isArray(raw) ? raw : nested(raw));
  if (!entries.every(([key]) => INDEX.test(key))) return [[0, raw]];
  return entries.map(([key, value]): [number, unknown] => [Number(key), value]).sort(([a], [b]) => a - b);
}
