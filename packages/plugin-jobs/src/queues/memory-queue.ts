import type { Application } from '@sangreal/runtime';
import { at } from '../definition/duration';
import type { JobDefinition } from '../definition/job-definition';
import type { Attempt, Payload, Queue } from './queue';

export interface Entry {
  readonly name: string;
  readonly payload: Payload;
  readonly attempt: number;
}

/** What outlives a reload, so that the next application runs what this one queued, and overlaps with nothing. */
class Backlog {
  readonly lanes = new Map<string, { ready: Entry[]; running: number; hasTick: boolean }>();
  /** Each with the way to cancel its timer. */
  readonly delayed = new Map<Entry, () => void>();
  /** The queues that work. The last is the one that begins runs. */
  workers: MemoryQueue[] = [];

  lane(name: string): { ready: Entry[]; running: number; hasTick: boolean } {
    const lane = this.lanes.get(name) ?? { ready: [], running: 0, hasTick: false };
    this.lanes.set(name, lane);
    return lane;
  }

  add(entry: Entry, delay: number): void {
    const release = (): void => {
      this.delayed.delete(entry);
      this.lane(entry.name).ready.push(entry);
      this.wake();
    };

    if (delay > 0) this.delayed.set(entry, at(Date.now() + delay, release));
    else release();
  }

  wake(): void {
    this.workers.at(-1)?.beginRuns();
  }
}

/** Keeps runs in this process. */
export class MemoryQueue implements Queue {
  private readonly backlog: Backlog;
  private readonly running = new Set<Promise<void>>();

  constructor(
    private readonly application: Application,
    private readonly jobs: readonly JobDefinition[],
    private readonly attempt: Attempt,
  ) {
    this.backlog = application.retain('jobs.backlog', () => new Backlog());
  }

  /** The runs that have not begun. */
  get waiting(): Entry[] {
    const { lanes, delayed } = this.backlog;
    return [...[...lanes.values()].flatMap(({ ready }) => ready), ...delayed.keys()];
  }

  /** Takes a run out before it has begun. */
  remove(entry: Entry): void {
    const lane = this.backlog.lane(entry.name);
    if (lane.ready.includes(entry)) lane.ready.splice(lane.ready.indexOf(entry), 1);
    if (entry.payload.scheduledAt !== undefined) lane.hasTick = false;

    this.backlog.delayed.get(entry)?.();
    this.backlog.delayed.delete(entry);
  }

  async add({ name }: JobDefinition, payload: Payload, delay: number): Promise<void> {
    this.backlog.add({ name, payload, attempt: 1 }, delay);
  }

  async addTick(job: JobDefinition, scheduledAt: number): Promise<void> {
    const lane = this.backlog.lane(job.name);
    if (lane.hasTick) return;

    lane.hasTick = true;
    await this.add(job, { scheduledAt }, 0);
  }

  async work(): Promise<void> {
    if (!this.backlog.workers.includes(this)) this.backlog.workers.push(this);
    this.beginRuns();
  }

  beginRuns(): void {
    for (const job of this.jobs) {
      const lane = this.backlog.lane(job.name);

      while (lane.running < job.concurrency && lane.ready.length > 0) {
        lane.running++;
        const run = this.run(job, lane.ready.shift() as Entry).then(() => {
          lane.running--;
          this.running.delete(run);
          this.backlog.wake();
        });
        this.running.add(run);
      }
    }
  }

  // Nothing would run them later, so at the very end it also works through those that are due.
  async close(deadline: Promise<false>): Promise<boolean> {
    const { application, backlog } = this;
    const wasWorking = backlog.workers.includes(this);
    const leave = (): void => {
      backlog.workers = backlog.workers.filter((worker) => worker !== this);
      backlog.wake();
    };

    if (application.replaced) leave();
    const finished = await Promise.race([this.idle(), deadline]);
    leave();
    if (application.replaced) return finished;

    const lost = this.waiting;
    for (const cancel of backlog.delayed.values()) cancel();
    if (wasWorking && lost.length > 0) {
      const names = [...new Set(lost.map(({ name }) => name))].join(', ');
      application.logger('jobs').warn(`Queued runs are lost, ${lost.length} in all: ${names}. Redis would keep them.`);
    }
    return finished;
  }

  private async idle(): Promise<true> {
    while (this.running.size > 0) await Promise.all(this.running);
    return true;
  }

  private async run(job: JobDefinition, { name, payload, attempt }: Entry): Promise<void> {
    // The caller of `enqueue` goes on first, and a long queue leaves room for requests.
    await new Promise((resolve) => setImmediate(resolve));
    try {
      await this.attempt(job, payload, attempt);
    } catch {
      const delay = job.backoff * 2 ** (attempt - 1);
      if (attempt <= job.retries) return this.backlog.add({ name, payload, attempt: attempt + 1 }, delay);
    }
    if (payload.scheduledAt !== undefined) this.backlog.lane(name).hasTick = false;
  }
}
