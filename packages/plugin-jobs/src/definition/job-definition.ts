import { didYouMean, SangrealError, type Application, type Artefact } from '@sangreal/runtime';
import type { Job } from '../job';
import { DURATION_HINT, toMilliseconds } from './duration';
import { readTrigger, type NextTick, type Refuse } from './triggers';

/** A job's class, with its static members checked. */
export interface JobDefinition {
  readonly name: string;
  readonly bean: string;
  readonly type: unknown;
  readonly triggers: readonly NextTick[];
  readonly retries: number;
  readonly backoff: number;
  readonly concurrency: number;
}

export function defineJob(artefact: Artefact<typeof Job>, application: Application): JobDefinition {
  const { value: type, shortName: name, propertyName: bean } = artefact;
  const { triggers = [], retries = 0, backoff = '10s', concurrency = 1 } = type;
  const refuse: Refuse = (problem, hint) => {
    throw new SangrealError('E_INVALID_JOB', `${name} ${problem}`, { hint });
  };

  // Such a job would never run, and nobody would be told.
  const stray = ['trigger', 'cron', 'every'].find((member) => member in type);
  if (stray && !type.triggers) refuse(`has "static ${stray}".`, didYouMean('trigger', ['triggers']));

  if (typeof type.prototype.execute !== 'function') refuse('has no method "execute".');
  if (!Number.isInteger(retries) || retries < 0) refuse('needs a whole number as "retries".');
  if (!Number.isInteger(concurrency) || concurrency < 1) refuse('needs a whole number above 0 as "concurrency".');

  return {
    name,
    bean,
    type,
    triggers: [triggers].flat().map((trigger) => readTrigger(trigger, application, refuse)),
    retries,
    backoff: toMilliseconds(backoff) ?? refuse(`cannot back off for "${String(backoff)}".`, DURATION_HINT),
    concurrency,
  };
}
