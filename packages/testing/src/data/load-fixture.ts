import { Host } from '../application/host';
import { mustAwait } from '../lifecycle/awaited';
import type { Fixture } from './fixture-files';

/**
 * Runs a fixture, unless it has run since the data was last reset, and gives what it returned.
 * @param fixture its name, or the imported fixture itself, which keeps its type
 */
export function loadFixture<T = unknown>(fixture: string | Fixture<T>): Promise<T> {
  return mustAwait('loadFixture', () => Host.current('loadFixture').loadFixture(fixture) as Promise<T>);
}
