import type { Application } from '@sangreal/runtime';
import type { JobDefinition } from './definition/job-definition';
import type { Job } from './job';
import { copyData } from './job-data';
import type { Attempt, Payload } from './queues/queue';

/** Runs a job in a unit of work of its own. Each attempt gets its own data, so none sees what another changed. */
export async function execute(
  application: Application,
  job: JobDefinition,
  payload: Payload,
  attempt = 1,
): Promise<void> {
  const data = copyData(job.name, payload.data);
  const scheduledAt = payload.scheduledAt === undefined ? undefined : new Date(payload.scheduledAt);

  await application.unitOfWork(() =>
    application.beans.get<Job<unknown>>(job.bean).execute(data, { attempt, scheduledAt }),
  );
}

/** Logs the failures of attempts that nobody waits for. The data stays out, because it may be personal. */
export function logging(application: Application, run: Attempt): Attempt {
  return async (job, payload, attempt) => {
    try {
      await run(job, payload, attempt);
    } catch (error) {
      const count = job.retries > 0 ? ` (attempt ${attempt} of ${job.retries + 1})` : '';
      const level = attempt > job.retries ? 'error' : 'warn';

      // In a unit of its own, or the line would carry the id of whichever request woke the queue.
      await application.unitOfWork(() =>
        application.logger('jobs')[level]({ err: error }, `${job.name} failed${count}`),
      );
      throw error ?? new Error(`${job.name} failed.`);
    }
  };
}
