import { inspect } from 'node:util';
import { IllegalPropertyError } from '../errors';

export const LONGEST_STRING = 255;

/** PostgreSQL refuses NUL, and UTF-8 cannot hold half of a surrogate pair. */
export function isStorableText(value: unknown): value is string {
  return typeof value === 'string' && !value.includes('\0') && !/\p{Surrogate}/u.test(value);
}

/** In characters as databases count them, so an emoji is one. */
export function isShort(text: string): boolean {
  return text.length <= LONGEST_STRING || (text.length <= 2 * LONGEST_STRING && [...text].length <= LONGEST_STRING);
}

/** Whether it can be a key, or an entity's name. */
export function isName(name: unknown): name is string {
  return isStorableText(name) && name !== '' && isShort(name);
}

export function checkName(name: unknown, what: string): asserts name is string {
  if (isName(name)) return;
  throw new IllegalPropertyError(`${shown(name)} cannot be ${what}.`, {
    hint: `Use 1 to ${LONGEST_STRING} characters, without NUL.`,
  });
}

export function checkKey(key: unknown): asserts key is string {
  checkName(key, "a property's key");
}

export function shown(value: unknown): string {
  return inspect(value, { maxStringLength: 40, maxArrayLength: 5, depth: 0, breakLength: Infinity });
}

/** By code point, as the databases sort. */
export function compareText(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
