import { SangrealError, type Application } from '@sangreal/core';

export function invalidMigration(problem: string, hint?: string): SangrealError {
  return new SangrealError('E_INVALID_MIGRATION', problem, { hint });
}

export function refused(problem: string, hint?: string): SangrealError {
  return new SangrealError('E_MIGRATION_REFUSED', problem, { hint });
}

/** A command as it is typed for an application's environment, in quotes. */
export function commandFor({ environment }: Application, words: string): string {
  if (environment === 'development') return `"sangreal ${words}"`;
  if (environment === 'production') return `"sangreal prod ${words}" (in a build, "node server.js ${words}")`;
  return `"sangreal ${words} --env ${environment}"`;
}

export function listed(lines: readonly string[]): string {
  return `${lines.map((line) => `\n  - ${line}`).join('')}\n`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
