export type { Cache, EntryOptions } from './cache';
export { CacheService } from './cache-service';
export { Cacheable, CacheEvict, CachePut } from './decorators';
export { CachePlugin } from './plugin';
export type { CacheLimits, CacheSettings } from './settings';
