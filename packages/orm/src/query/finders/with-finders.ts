import { LRUCache } from 'lru-cache';
import type { QueryNode } from '../tree/query-node';
import { looksLikeFinder } from './finder-name';
import { runFinder } from './run-finder';

/**
 * An object to inherit from, which answers every finder's name. Since it is last in the chain, only a name that
 * nothing else has ever reaches the proxy.
 * @param queryOf gives the rows that a finder searches, from the object that it is called on
 */
export function withFinders<Target extends object, Self>(target: Target, queryOf: (self: Self) => QueryNode): Target {
  const finders = new LRUCache<string, (this: Self, ...args: unknown[]) => Promise<unknown>>({
    max: 2000,
    memoMethod: (name) =>
      function (...args) {
        return runFinder(queryOf(this), name, args);
      },
  });

  return new Proxy(target, {
    get: (inherited, name, receiver) =>
      typeof name === 'string' && looksLikeFinder(name) ? finders.memo(name) : Reflect.get(inherited, name, receiver),
  });
}
