import { isPlainObject } from '@sangreal/core';

const LOCALISED = Symbol('untrusted');

type Marked = { readonly [LOCALISED]?: boolean } | null | undefined;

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
    for (const child of Object.values(next)) if (typeof child === 'object') pending.push(child);
  }
  return value;
}

export function isUntrusted(value: unknown): boolean {
  return (value as Marked)?.[LOCALISED] !== undefined;
}

/** Whether the numbers and dates in a source may follow a locale. */
export function isLocalised(source: unknown): boolean {
  return (source as Marked)?.[LOCALISED] !== false;
}
