import type { Logger } from '@sangreal/core';
import type { CacheStore } from '@sangreal/orm';

/** For workers without Redis. A cache in each one's memory would serve rows that another has changed. */
export class NoCacheStore implements CacheStore {
  private warned = false;

  constructor(private readonly log: Logger) {}

  versions(regions: readonly string[]): readonly string[] {
    if (!this.warned) this.log.warn("The ORM's cache is off, because several workers can share it only in Redis.");
    this.warned = true;
    return regions;
  }

  renew(): void {}

  get(): undefined {}

  set(): void {}
}
