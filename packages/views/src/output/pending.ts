import { types } from 'node:util';
import { isPlainObject } from '@sangreal/core';

/**
 * A thenable, such as an association, may have a method under this symbol. It gives the value when that is
 * already in memory, and the thenable itself when it is not. A view then reads a loaded value without a promise.
 */
const LOADED = Symbol.for('sangreal.loaded');

export function isPending(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as { then?: unknown }).then === 'function';
}

/** The value of a thenable that needs no waiting. Anything else is returned as it is. */
export function peek(value: unknown): unknown {
  if (!isPending(value)) return value;

  const loaded = value as { [LOADED]?: () => unknown };
  return loaded[LOADED] ? loaded[LOADED]() : value;
}

/** Calls `next` with a value: at once, unless it has to be waited for. */
export function whenReady<T, R>(value: T | PromiseLike<T>, next: (value: T) => R | Promise<R>): R | Promise<R> {
  const ready = peek(value) as T | PromiseLike<T>;
  return isPending(ready) ? Promise.resolve(ready as PromiseLike<T>).then(next) : next(ready);
}

/** The elements of whatever a tag can loop over. Nothing gives none, and a lone value gives itself. */
export function itemsOf(source: unknown): readonly unknown[] | Promise<readonly unknown[]> {
  if (Array.isArray(source)) return source;
  if (source === null || source === undefined) return [];
  if (typeof source !== 'object') return [source];
  if (isPending(source)) return whenReady(source, itemsOf);

  if (types.isMap(source)) return [...source].map(toEntry);
  if (Symbol.iterator in source) return [...(source as Iterable<unknown>)];
  if (Symbol.asyncIterator in source) return gather(source as AsyncIterable<unknown>);
  return isPlainObject(source) ? Object.entries(source).map(toEntry) : [source];
}

function toEntry([key, value]: [unknown, unknown]): object {
  return { key, value };
}

async function gather(source: AsyncIterable<unknown>): Promise<unknown[]> {
  const items = [];
  for await (const item of source) items.push(item);
  return items;
}
