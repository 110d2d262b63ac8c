import type { Activity } from './request-host';

/** The work that a shutdown waits for. */
export class InFlight implements Activity {
  closing = false;
  private count = 0;
  private readonly waiting = new Set<() => void>();

  begin(): void {
    this.count++;
  }

  readonly end = (): void => {
    if (--this.count === 0 && this.waiting.size > 0) for (const wake of this.waiting) wake();
  };

  /** Waits until nothing is going on, or until the time is up. */
  idle(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      if (this.count === 0) return resolve();

      const wake = (): void => {
        clearTimeout(timer);
        this.waiting.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      this.waiting.add(wake);
    });
  }
}
