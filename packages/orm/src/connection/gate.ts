interface Waiter {
  readonly admit: () => void;
  readonly timer: NodeJS.Timeout;
}

/** Lets one holder through at a time, in the order of arrival. */
export class Gate {
  private held = false;
  private waiting: Set<Waiter> | undefined;

  constructor(
    private readonly timeout: number,
    private readonly timedOut: (timeout: number) => Error,
  ) {}

  /** Returns no promise when the gate is free. The holder must call `leave`. */
  enter(): Promise<void> | undefined {
    if (!this.held) {
      this.held = true;
      return undefined;
    }

    const waiting = (this.waiting ??= new Set());
    return new Promise((admit, reject) => {
      const giveUp = (): void => {
        waiting.delete(waiter);
        reject(this.timedOut(this.timeout));
      };
      const waiter = { admit, timer: setTimeout(giveUp, this.timeout) };
      waiting.add(waiter);
    });
  }

  leave(): void {
    const next = this.waiting?.size ? this.waiting.values().next().value : undefined;
    if (!next) {
      this.held = false;
      return;
    }

    this.waiting?.delete(next);
    clearTimeout(next.timer);
    next.admit();
  }
}
