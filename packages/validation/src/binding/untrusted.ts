import { isPlainObject } from '@sangreal/core';

const LOCALISED = Symbol('untrusted');

// Unlike the other mark, this one goes along into `{ ...params }`. It holds nothing unless it has to, so that a test's
// comparison does not see it.
const COPYABLE = Symbol('from a request');

/** The options of a query that only the program may set. */
const LOAD_OPTIONS = ['fetch', 'cache', 'lock', 'readOnly'];

type Values = Readonly<Record<string, unknown>>;
type Marked = { readonly [LOCALISED]?: boolean; readonly [COPYABLE]?: Values } | null | undefined;

/**
 * Marks a request's parameters, and every object in them, so that calls for trusted values can refuse them.
 * Pass `localised: false` for JSON and XML, whose numbers and dates never follow a locale.
 */
export function markUntrusted<T>(value: T, { localised = true }: { localised?: boolean } = {}): T {
  const pending: unknown[] = [value];

  while (pending.length > 0) {
    const next = pending.pop();
    if (!(Array.isArray(next) || isPlainObject(next)) || (next as Marked)?.[LOCALISED] === localised) continue;

    Object.defineProperty(next, LOCALISED, { value: localised, configurable: true });
    if (!Array.isArray(next)) Object.assign(next, { [COPYABLE]: loadOptionsIn(next) });
    for (const child of Object.values(next)) if (typeof child === 'object') pending.push(child);
  }
  return value;
}

/** Whether a value is a request's parameters, a part of them, or a copy of either. */
export function isUntrusted(value: unknown): boolean {
  return typeof value === 'object' && value !== null && (LOCALISED in value || COPYABLE in value);
}

/** What the request sent as `fetch`, `cache`, `lock` or `readOnly`, if these are its parameters or a copy of them. */
export function loadOptionsSent(value: object): Values | undefined {
  return (value as Marked)?.[COPYABLE];
}

function loadOptionsIn(values: Values): Values | undefined {
  let sent: Record<string, unknown> | undefined;
  for (const name of LOAD_OPTIONS) if (values[name] !== undefined) (sent ??= {})[name] = values[name];
  return sent;
}

/** Whether the numbers and dates in a source may follow a locale. */
export function isLocalised(source: unknown): boolean {
  return (source as Marked)?.[LOCALISED] !== false;
}
