import type { Variables } from './load-config';

const SHORT_NAMES = new Map([
  ['dev', 'development'],
  ['prod', 'production'],
]);

/** The environment that was asked for, else `SANGREAL_ENV`, else the fallback. */
export function resolveEnvironment(asked: string | undefined, variables: Variables, fallback = 'development'): string {
  const name = asked || variables.SANGREAL_ENV || fallback;
  return SHORT_NAMES.get(name) ?? name;
}
