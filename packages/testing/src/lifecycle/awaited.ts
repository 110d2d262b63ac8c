import { SangrealError } from '@sangreal/core';
import { CallSite } from './call-site';
import { onTestEnd } from './test-end';

// `await` skips the `then` of a plain promise, but calls that of a subclass.
class WatchedPromise<T> extends Promise<T> {
  awaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.awaited = true;
    return super.then(onValue, onError);
  }

  /** Waits for the end, which does not count as awaiting it. */
  settled(): Promise<unknown> {
    return super.then(undefined, () => undefined);
  }
}

/** Runs an async step of the kit. Its errors show the caller's line, and a test that does not await it fails. */
export function mustAwait<T>(name: string, work: () => T | PromiseLike<T>): Promise<T> {
  const site = new CallSite();
  const promise = new WatchedPromise<T>((resolve, reject) => {
    new Promise<T>((begin) => begin(work())).then(resolve, (error: unknown) => reject(site.blame(error)));
  });
  const settled = promise.settled();

  onTestEnd(async () => {
    if (promise.awaited) return;

    // It must not go on into the next test.
    await settled;
    throw site.blame(missingAwait(name));
  });
  return promise;
}

export function missingAwait(name: string): SangrealError {
  return new SangrealError('E_MISSING_AWAIT', `The test did not wait for ${name}.`, {
    hint: 'Write "await" before it.',
  });
}
