import type { Application } from '@sangreal/runtime';
import { at } from './definition/duration';
import type { JobDefinition } from './definition/job-definition';
import type { Queue } from './queues/queue';

/** Turns triggers into queued runs. */
export class Schedule {
  /** During a reload there are two, and only the later fires. Should that one's boot fail, the earlier goes on. */
  private readonly rivals: Schedule[];
  private readonly timers = new Map<JobDefinition, () => void>();

  constructor(
    private readonly application: Application,
    private readonly queue: Queue,
  ) {
    this.rivals = application.retain<Schedule[]>('jobs.schedules', () => []);
  }

  start(jobs: readonly JobDefinition[]): void {
    this.rivals.push(this);
    for (const job of jobs) this.plan(job);
  }

  stop(): void {
    for (const cancel of this.timers.values()) cancel();
    if (this.rivals.includes(this)) this.rivals.splice(this.rivals.indexOf(this), 1);
  }

  private plan(job: JobDefinition): void {
    const now = Date.now();
    const tick = Math.min(...job.triggers.map((next) => next(now) ?? Infinity));
    if (tick === Infinity) return;

    const fire = (): void => {
      this.plan(job);
      if (this.rivals.at(-1) !== this) return;

      this.queue.addTick(job, tick).catch((error: Error) => {
        this.application.logger('jobs').error(`${job.name} missed a tick. ${error.message}`);
      });
    };
    this.timers.set(job, at(tick, fire));
  }
}
