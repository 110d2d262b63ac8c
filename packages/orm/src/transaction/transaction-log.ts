import type { Logger } from '@sangreal/core';

export interface Write {
  readonly sql: string;
  readonly values: readonly unknown[];
  /** It met at least one row. */
  readonly matched: boolean;
}

/** The writes of an independent transaction on SQLite that has committed. */
export interface Survivor {
  readonly kind: 'survivor';
  readonly writes: readonly Write[];
}

/** Something that waits for the end of a transaction. */
export type LogEntry =
  /** `undo` puts an object back as it was. It runs before any other callback, the latest first. */
  | { readonly kind: 'undo' | 'afterCommit' | 'afterRollback'; readonly run: () => unknown; readonly first?: boolean }
  /** A statement of an independent transaction on SQLite, while that is open. */
  | ({ readonly kind: 'write' } & Write)
  | Survivor;

export function undoAll(entries: readonly LogEntry[]): void {
  for (const entry of entries.toReversed()) if (entry.kind === 'undo') entry.run();
}

/** The outcome is settled by now, so a callback that fails is only logged. */
export async function runCallbacks(
  entries: readonly LogEntry[],
  kind: 'afterCommit' | 'afterRollback',
  log: Logger,
): Promise<void> {
  const callbacks = entries.flatMap((entry) => (entry.kind === kind ? [entry] : []));

  for (const { run } of [...callbacks.filter(({ first }) => first), ...callbacks.filter(({ first }) => !first)]) {
    try {
      await run();
    } catch (error) {
      log.error({ err: error }, `An ${kind} callback failed`);
    }
  }
}

export function survivorsIn(entries: readonly LogEntry[]): Survivor[] {
  return entries.filter((entry) => entry.kind === 'survivor');
}

export function writesIn(entries: readonly LogEntry[]): Write[] {
  return entries.flatMap((entry) => (entry.kind === 'write' ? entry : entry.kind === 'survivor' ? entry.writes : []));
}
