import { types } from 'node:util';
import { SangrealError } from '@sangreal/runtime';
import type { EntryOptions } from './cache';
import { currentCache } from './cache-service';
import { checkName, checkOptions } from './settings';

/** Makes a key from a method's arguments. Methods that give equal keys to one cache share an entry. */
type KeyFunction<Args extends unknown[]> = (...args: Args) => unknown;

/** It fits an async method whose arguments suit the key function. */
type CacheDecorator<Args extends unknown[]> = <Method extends (...args: never[]) => Promise<unknown>>(
  prototype: object,
  name: string,
  descriptor: TypedPropertyDescriptor<Method> &
    (KeyFunction<Args> extends KeyFunction<Parameters<Method>>
      ? unknown
      : 'The key takes other arguments than the method'),
) => void;

interface Call {
  readonly args: never;
  /** The class and the method. */
  readonly names: readonly string[];
  readonly proceed: () => unknown;
}

/** Keeps what an async method returns. Without `key`, the key is the class, the method and all of the arguments. */
export function Cacheable<Args extends unknown[] = []>(
  cache: string,
  options: EntryOptions & { key?: KeyFunction<Args> } = {},
): CacheDecorator<Args> {
  const { key, ...entry } = checked([cache], options, ['key', 'timeToLive']);

  return around('Cacheable', ({ args, names, proceed }) =>
    currentCache(cache).get(key ? key(...(args as Args)) : { '@Cacheable': names, args }, proceed, entry),
  );
}

/** Always runs an async method, and keeps what it returns under the key. */
export function CachePut<Args extends unknown[] = []>(
  cache: string,
  options: EntryOptions & { key: KeyFunction<Args> },
): CacheDecorator<Args> {
  const { key, ...entry } = checked([cache], options ?? {}, ['key', 'timeToLive']);
  if (!key) throw invalid('@CachePut needs the option "key", or nothing could find what it keeps.');

  return around('CachePut', ({ args, proceed }) => currentCache(cache).put(key(...(args as Args)), proceed, entry));
}

/** After an async method, removes the entry under `key` from each cache; without `key`, every entry. */
export function CacheEvict<Args extends unknown[] = []>(
  caches: string | readonly string[],
  options: { key?: KeyFunction<Args> } = {},
): CacheDecorator<Args> {
  const names = [caches].flat();
  const { key } = checked(names, options, ['key']);

  return around('CacheEvict', async ({ args, proceed }) => {
    const evictors = names
      .map(currentCache)
      .map((cache) => (key ? cache.evictor(key(...(args as Args))) : () => cache.clear()));
    try {
      return await proceed();
    } finally {
      // Outside a transaction, a method that throws may have written something first.
      for (const evict of evictors) await evict();
    }
  });
}

function checked<Options extends { key?: unknown; timeToLive?: unknown }>(
  names: readonly string[],
  options: Options,
  known: readonly string[],
): Options {
  names.forEach(checkName);
  checkOptions(options, known);
  if (options.key === undefined || typeof options.key === 'function') return options;
  throw invalid('A cache\'s "key" must be a function of the arguments, such as (id: number) => id.');
}

function around(decorator: string, intercept: (call: Call) => Promise<unknown>): (...site: unknown[]) => void {
  return (prototype, name, descriptor) => {
    const method = (descriptor as PropertyDescriptor | undefined)?.value as (...args: unknown[]) => unknown;
    if (typeof method !== 'function' || types.isGeneratorFunction(method))
      throw invalid(`@${decorator} belongs on an async method.`);

    // The class that declares it counts too, or an override would share its entries with `super`.
    const wrapper = async function (this: object, ...args: unknown[]): Promise<unknown> {
      const names = [classNameOf(this), classNameOf(prototype as object), String(name)];
      return intercept({ args: args as never, names, proceed: () => method.apply(this, args) });
    };
    Object.defineProperties(wrapper, { name: { value: method.name }, length: { value: method.length } });
    Object.assign(descriptor as object, { value: wrapper });
  };
}

function classNameOf(owner: object): string {
  return typeof owner === 'function' ? `static ${owner.name}` : owner.constructor.name;
}

function invalid(message: string): SangrealError {
  return new SangrealError('E_INVALID_DECORATOR', message);
}
