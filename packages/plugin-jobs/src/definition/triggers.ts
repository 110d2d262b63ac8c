import { didYouMean, requireOptional, type Application } from '@sangreal/runtime';
import type * as Croner from 'croner';
import { DURATION_HINT, toMilliseconds, type Duration } from './duration';

/** A cron expression, with seconds first if it has six fields; or an interval. */
export type Trigger = { cron: string; timeZone?: string; every?: never } | { every: Duration; cron?: never };

/** Gives the first tick after a time, if there is one. */
export type NextTick = (after: number) => number | undefined;

export type Refuse = (problem: string, hint?: string) => never;

const KEYS = ['cron', 'every', 'timeZone'];
const EXAMPLE = "Write { cron: '0 3 * * *' } or { every: '5m' }, or a list of those.";

export function readTrigger(trigger: unknown, application: Application, refuse: Refuse): NextTick {
  if (typeof trigger !== 'object' || trigger === null) return refuse('has a trigger that is no object.', EXAMPLE);

  const unknown = Object.keys(trigger).find((key) => !KEYS.includes(key));
  if (unknown) refuse(`has a trigger with "${unknown}".`, didYouMean(unknown, KEYS) ?? EXAMPLE);

  const { cron, every, timeZone } = trigger as Record<string, unknown>;
  if ((cron === undefined) === (every === undefined)) refuse('needs either cron or every in a trigger.', EXAMPLE);
  if (cron !== undefined) return readCron(cron, timeZone ?? application.config.i18n.timeZone, application, refuse);
  if (timeZone !== undefined) refuse('has a timeZone beside every.', 'Use cron for a time of day.');

  // Counted from 1970 and not from the boot, so that instances agree and a restart postpones nothing.
  const interval = toMilliseconds(every) || refuse(`cannot run every "${String(every)}".`, DURATION_HINT);
  return (after) => (Math.floor(after / interval) + 1) * interval;
}

function readCron(cron: unknown, timeZone: unknown, { root }: Application, refuse: Refuse): NextTick {
  const { Cron } = requireOptional<typeof Croner>('croner', { root, neededFor: 'A cron trigger' });
  let next: NextTick;
  let first: number | undefined;

  try {
    // Croner would take this for a date.
    if (typeof cron !== 'string' || cron.includes(':')) throw new Error('It must have five or six fields');

    const pattern = new Cron(cron, { timezone: timeZone as string });
    next = (after) => pattern.nextRun(new Date(after))?.getTime();
    first = next(Date.now());
  } catch (error) {
    const reason = (error as Error).message.replace(/^Cron\w*: |\.$/g, '');
    return refuse(`cannot use the cron expression "${String(cron)}" in ${String(timeZone)}: ${reason}.`);
  }
  return first === undefined ? refuse(`has the cron expression "${cron}", whose time never comes.`) : next;
}
