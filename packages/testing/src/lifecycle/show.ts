import { inspect } from 'node:util';

/** A value on one line, for a message. */
export function show(value: unknown): string {
  return inspect(value, { depth: 2, breakLength: Infinity, maxStringLength: 200, maxArrayLength: 10 });
}

/** Names in quotes, for a message that says what there is to choose from. */
export function quoted(names: Iterable<string>, most = 20): string {
  const all = [...new Set(names)].map((name) => JSON.stringify(name));
  if (all.length === 0) return 'none';
  return all.slice(0, most).join(', ') + (all.length > most ? ` and ${all.length - most} more` : '');
}
