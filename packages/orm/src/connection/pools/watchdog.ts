import { SangrealError } from '@sangreal/core';

/** How the watchdog reaches one kind of server. */
export interface Watched {
  /** Opens and closes a connection outside the pool. Even a refusal from the server counts as an answer. */
  probe(): { answered: Promise<boolean>; cancel(): void };
  /** Closes a connection's socket, so that whatever waits on it fails. */
  cut(native: unknown): void;
}

// It counts ticks and not time, so that a process which was busy for a while does not blame the server.
const TICKS = 4;

/**
 * Tells a slow statement from a server that has gone without a word, as after a power cut, where a socket would wait
 * for many minutes. When a connection is held for long, it checks that the server still answers a new one.
 */
export class Watchdog {
  /** Whether the last probe got no answer. It probes on until one does. */
  isSilent = false;
  /** The connections in use, each with the tick at which that began. */
  private readonly held = new Map<object, number>();
  private probe: { began: number; cancel(): void } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private ticks = 0;
  private lastAnswer = 0;
  private stopped = false;

  constructor(
    private readonly server: Watched,
    private readonly patience: number,
  ) {}

  hold(native: object): void {
    if (this.patience === 0 || this.stopped) return;
    this.held.set(native, this.ticks);
    this.timer ??= setInterval(() => this.tick(), this.patience / TICKS).unref();
  }

  release(native: object): void {
    this.held.delete(native);
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.timer);
    this.probe?.cancel();
  }

  private tick(): void {
    const now = ++this.ticks;
    if (this.probe && now - this.probe.began >= TICKS) this.endProbe(false);
    if (this.probe) return;

    // A map keeps the order of insertion, so the first has been held longest.
    const [since = now] = this.held.values();
    if (!this.isSilent && now - Math.max(since, this.lastAnswer) <= TICKS) return;

    const { answered, cancel } = this.server.probe();
    const probe = (this.probe = { began: now, cancel });
    void answered.then((isAlive) => this.probe === probe && this.endProbe(isAlive));
  }

  private endProbe(isAlive: boolean): void {
    if (!isAlive) this.probe?.cancel();
    this.probe = undefined;
    this.isSilent = !isAlive;

    if (isAlive) this.lastAnswer = this.ticks;
    else for (const native of this.held.keys()) this.server.cut(native);
  }
}

export function silentServer(): SangrealError {
  return new SangrealError('E_DATABASE_UNAVAILABLE', 'The database has stopped answering.', { fault: 'unavailable' });
}
