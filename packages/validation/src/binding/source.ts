import { isPlainObject, SangrealError } from '@sangreal/core';

export type Source = Readonly<Record<string, unknown>>;

const PATH_MARK = /[.[]/;
const INDEX = /^\d{1,9}$/;

// Far past the limit on requests; it only keeps a circular source from exhausting the stack.
const DEEPEST = 100;

export function checkDepth(depth: number): void {
  if (depth <= DEEPEST) return;
  throw new SangrealError('E_BINDING_TOO_DEEP', `The data to bind is nested more than ${DEEPEST} levels deep.`, {
    fault: 'input',
  });
}

export function valueIn(source: Source, name: string): unknown {
  return Object.hasOwn(source, name) ? source[name] : undefined;
}

/** Nests the first step of names such as `address.city` and `songs[0].title`. Binding nests the rest as it descends. */
export function nested(source: Source): Source {
  const paths = Object.keys(source).filter((key) => PATH_MARK.test(key));
  if (paths.length === 0) return source;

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

  const entries = Object.entries(Array.isArray(raw) ? raw : nested(raw));
  if (!entries.every(([key]) => INDEX.test(key))) return [[0, raw]];
  return entries.map(([key, value]): [number, unknown] => [Number(key), value]).sort(([a], [b]) => a - b);
}
