import { Context, ContextKey, SangrealError, type Application } from '@sangreal/core';
import { findFixture, type Fixture } from './fixture-files';

/** The fixtures that wait for the one that is loading. */
const LOADING = new ContextKey<readonly Fixture[]>('fixtures');

/** What each fixture returned, since the data was last reset. */
export class LoadedFixtures {
  private results = new Map<Fixture, Promise<unknown>>();

  load(application: Application, wanted: string | Fixture): Promise<unknown> {
    const fixture = typeof wanted === 'function' ? wanted : findFixture(application, String(wanted));
    const context = Context.current();

    const waiting = context.get(LOADING) ?? [];
    if (waiting.includes(fixture)) throw new SangrealError('E_INVALID_FIXTURE', 'Some fixtures load each other.');

    let result = this.results.get(fixture);
    if (!result) {
      const loading = context.child().set(LOADING, [...waiting, fixture]);
      this.results.set(fixture, (result = Promise.resolve(loading.run(() => fixture(application)))));
    }
    return result;
  }

  /** Returns a function that forgets those that are loaded from now on. */
  mark(): () => void {
    const loaded = new Map(this.results);
    return () => void (this.results = loaded);
  }

  clear(): void {
    this.results.clear();
  }
}
