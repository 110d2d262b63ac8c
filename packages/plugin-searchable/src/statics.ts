import { Context, Domain, type Class } from '@sangreal/runtime';
import type { SearchableService, SearchOptions, SearchResult, SearchText } from './searchable-service';

/** A domain class that has `static searchable`. */
export type SearchableClass<T> = Class<T> & { readonly searchable: unknown };

declare global {
  namespace Sangreal {
    interface DomainStatics {
      /** A page of the objects that have every word of the text, the best first, with their total. */
      search<T>(this: SearchableClass<T>, text: SearchText, options?: SearchOptions<T>): Promise<SearchResult<T>>;
      /** All of those objects, the best first. */
      searchEvery<T>(this: SearchableClass<T>, text: SearchText, options?: SearchOptions<T>): Promise<T[]>;
      /** The best of those objects, or null. */
      searchTop<T>(this: SearchableClass<T>, text: SearchText, options?: SearchOptions<T>): Promise<T | null>;
      /** How many of those objects there are. */
      countHits<T>(this: SearchableClass<T>, text: SearchText, options?: SearchOptions<T>): Promise<number>;
      /** Indexes every object again, and gives their number. Only writes that went past the ORM call for it. */
      reindex(this: SearchableClass<unknown>): Promise<number>;
    }
  }
}

const METHODS = ['search', 'searchEvery', 'searchTop', 'countHits', 'reindex'] as const;

/** The methods hold nothing, and look for the application on each call, because two may share a class. */
export function addStatics(): void {
  for (const name of METHODS) {
    Object.defineProperty(Domain, name, {
      configurable: true,
      writable: true,
      async value(this: Class, text: SearchText, options?: object): Promise<unknown> {
        const service = Context.current().application.beans.get<SearchableService>('searchableService');
        return name === 'reindex' ? service.reindex(this) : service[name](this, text, options);
      },
    });
  }
}
