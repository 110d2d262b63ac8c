import { SangrealError } from '@sangreal/runtime';

/** A copy of a job's data. What JSON would change is refused, so that a job gets the same with and without Redis. */
export function copyData(job: string, data: unknown): unknown {
  const check = (value: unknown, path: string, around: readonly unknown[]): void => {
    const problem = around.includes(value) ? 'a circular reference' : misfit(value);
    if (problem) {
      throw new SangrealError('E_INVALID_JOB_DATA', `${job} takes only JSON values, and ${path} is ${problem}.`, {
        hint: 'Pass the id of a domain object, and a date as text.',
      });
    }
    if (typeof value !== 'object' || value === null) return;

    const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
    for (const [key, inner] of entries) {
      if (inner !== undefined || Array.isArray(value)) check(inner, `${path}.${key}`, [...around, value]);
    }
  };

  if (data === undefined) return undefined;
  check(data, 'data', []);
  return JSON.parse(JSON.stringify(data));
}

function misfit(value: unknown): string | undefined {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return undefined;
  if (value === undefined || typeof value === 'number') return Number.isFinite(value) ? undefined : String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;

  const prototype = Object.getPrototypeOf(value) as object | null;
  const isPlain = Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
  return isPlain ? undefined : `an instance of ${value.constructor?.name}`;
}
