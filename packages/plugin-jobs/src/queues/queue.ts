import type { JobDefinition } from '../definition/job-definition';

/** What is stored for one run. */
export interface Payload {
  readonly data?: unknown;
  /** The tick, when a trigger asked for it. */
  readonly scheduledAt?: number;
}

/** Makes one attempt. It logs a failure, and then throws it. */
export type Attempt = (job: JobDefinition, payload: Payload, attempt: number) => Promise<void>;

/** Where runs wait for their turn. */
export interface Queue {
  add(job: JobDefinition, payload: Payload, delay: number): Promise<void>;
  /** Adds a run for a tick, unless another instance did, or the run of an earlier tick has yet to end. */
  addTick(job: JobDefinition, scheduledAt: number): Promise<void>;
  /** Begins to run what is queued. */
  work(): Promise<void>;
  /** Waits for the runs that it has begun, until the deadline. Gives false if some were not over by then. */
  close(deadline: Promise<false>): Promise<boolean>;
}
