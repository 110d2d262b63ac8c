export type { Searchable } from './mapping/searchable';
export { SearchablePlugin } from './plugin';
export { SearchableService, type SearchOptions, type SearchResult } from './searchable-service';
export type { SearchableClass } from './statics';
