import { isPromise } from '../maybe-promise';

const BATCH_SIZE = 16;
const NEXT_STEP = Promise.resolve();

/**
 * Lets the requests that arrive in one turn of the event loop start together, once the sockets have been read. They then
 * take each step one after another, which keeps the processor's caches warm on a busy server.
 * A request that comes alone waits for nothing.
 */
export class RequestBatches {
  private start: Promise<void> | undefined;
  private waiting = 0;

  /** Resolves when the caller's batch starts. Unlike a queue of callbacks, a promise keeps each caller's async context. */
  join(): Promise<void> {
    // The objects of a whole batch are alive at once, so a crowd is split.
    if (!this.start || this.waiting === BATCH_SIZE) {
      this.waiting = 0;
      this.start = new Promise((resolve) =>
        setImmediate(() => {
          this.start = undefined;
          resolve();
        }),
      );
    }

    this.waiting++;
    return this.start;
  }
}

/** Makes a step of work that had nothing to wait for, so that a batch's responses are written one after another. */
export function afterTheBatch(work: unknown): Promise<unknown> {
  return isPromise(work) ? work : NEXT_STEP;
}
