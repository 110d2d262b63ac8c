import { SangrealError } from '../errors/sangreal-error';
import { isPlainObject } from '../plain-object';

const BOOLEANS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);
const NUMBER = /^-?\d+(\.\d+)?$/;

/**
 * Gives text from a `.properties` file or a variable the type of the value that it replaces.
 * @param source names the setting and where it was given, for an error
 */
export function convertText(text: string, current: unknown, source: string): unknown {
  const trimmed = text.trim();
  // The text itself stays out of the message, because it may be a secret.
  const refuse = (hint: string): never => {
    throw new SangrealError('E_INVALID_CONFIG', `${source} has the wrong kind of value.`, { hint });
  };

  if (typeof current === 'boolean') return BOOLEANS.get(trimmed.toLowerCase()) ?? refuse('Write true or false.');
  if (typeof current === 'bigint') return /^-?\d+$/.test(trimmed) ? BigInt(trimmed) : refuse('Write a whole number.');
  if (typeof current === 'number') {
    return NUMBER.test(trimmed) ? Number(trimmed) : refuse('Write a number with no unit, such as 1500 or 2.5.');
  }

  if (Array.isArray(current)) {
    if (trimmed.startsWith('[')) return parseJson(trimmed) ?? refuse('Write a JSON list, or values between commas.');
    return listIn(trimmed).map((item) => convertText(item, current[0], source));
  }
  if (isPlainObject(current)) {
    const group = parseJson(trimmed);
    return isPlainObject(group) ? group : refuse('It is a group: name one of its settings, or write a JSON object.');
  }
  return current === undefined || current === null || typeof current === 'string'
    ? trimmed
    : refuse('It can only be set in code.');
}

/** For a setting of no fixed type: JSON, such as `true` or `2`, is read as that, and anything else is text. */
export function inferValue(text: string): unknown {
  return parseJson(text) ?? text.trim();
}

export function listIn(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || []);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
