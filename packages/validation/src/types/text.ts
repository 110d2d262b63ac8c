import { isPlainObject } from '@sangreal/core';

// PostgreSQL refuses NUL, and half a surrogate pair comes back from every database as another character.
const UNSTORABLE = /[\0\p{Cs}]/u;
const DEEPEST_JSON = 30;

export function isStorableText(value: unknown): value is string {
  return typeof value === 'string' && !UNSTORABLE.test(value);
}

/** Counts code points, as databases do. */
export function characterCount(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) === 0xdc00) count--;
  return count;
}

/** Whether a value comes back the same from JSON text, which a `Date` or `NaN` does not. */
export function isJson(value: unknown, depth = 0): boolean {
  if (value === null || typeof value === 'boolean' || isStorableText(value) || Number.isFinite(value)) return true;

  // MariaDB stores nothing deeper. It also ends a cycle.
  if (depth > DEEPEST_JSON) return false;
  if (Array.isArray(value)) return Array.from(value).every((element) => isJson(element, depth + 1));

  return (
    isPlainObject(value) &&
    Object.entries(value).every(
      ([key, entry]) => isStorableText(key) && (entry === undefined || isJson(entry, depth + 1)),
    )
  );
}
