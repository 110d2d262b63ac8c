import type { Logger } from '@sangreal/core';

export interface Write {
  readonly sql: string;
  readonly values: readonly unknown[];
}

/** Something that waits for the end of a transaction. */
export type LogEntry =
  /** `undo` puts an object back as it was. It runs before any other callback, the latest first. */
  | { readonly kind: 'undo' | 'afterCommit' | 'afterRollback'; readonly run: () => unknown }
  /** A statement of an independent transaction on SQLite, while that is open and once it has committed. */
  | ({ readonly kind: 'write' | 'survivor' } & Write);

export function undoAll(entries: readonly LogEntry[]): void {
  for (const entry of entries.toReversed()) if (entry.kind === 'undo') entry.run();
}

/** The outcome is settled by now, so a callback that fails is only logged. */
export async function runCallbacks(
  entries: readonly LogEntry[],
  kind: 'afterCommit' | 'afterRollback',
  log: Logger,
): Promise<void> {
  for (const entry of entries) {
    try {
      if (entry.kind === kind) await entry.run();
    } catch (error) {
      log.error({ err: error }, `An ${kind} callback failed`);
    }
  }
}

export function writesIn(entries: readonly LogEntry[], kind: 'write' | 'survivor'): Write[] {
  return entries.filter((entry): entry is LogEntry & Write => entry.kind === kind);
}
