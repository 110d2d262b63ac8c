export type { Duration } from './definition/duration';
export type { Trigger } from './definition/triggers';
export { Job, type EnqueueOptions, type JobRun } from './job';
export { JobService, type QueuedJob } from './job-service';
export { JobsPlugin, type JobsSettings } from './plugin';
