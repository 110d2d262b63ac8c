/** The driver's values for one row, in the order of the select list. Nothing may change it. */
export type Row = readonly unknown[];

/** SQLite answers at once when it is free, which saves a request its promises. */
export type MaybePromise<T> = T | Promise<T>;

export interface StatementResult {
  /** Empty for a statement that returns none. */
  readonly rows: Row[];
  /** The names of the select list. */
  readonly columns: readonly string[];
  /** How many rows a write matched, whether or not their values changed. */
  readonly affected: number;
  /** The id that an insert generated, on SQLite and MariaDB. */
  readonly insertId?: unknown;
}

/** Runs statements in the current transaction, if there is one. A failure may be thrown or rejected, so await it. */
export interface Executor {
  /** Runs a select. The values must already be encoded. */
  query(sql: string, values: readonly unknown[]): MaybePromise<Row[]>;
  /** Runs any statement. */
  execute(sql: string, values: readonly unknown[]): MaybePromise<StatementResult>;
}

/** A statement that ran. It has no values, because some are secrets. */
export interface StatementEvent {
  readonly sql: string;
  /** It begins or ends a transaction or a savepoint. */
  readonly control: boolean;
  readonly milliseconds: number;
  readonly failed: boolean;
}

export type StatementListener = (event: StatementEvent) => void;

/** Continues at once when the value is already there. */
export function andThen<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isPending(value) ? value.then(next) : next(value);
}

export function isPending<T>(value: MaybePromise<T>): value is Promise<T> {
  return typeof (value as Partial<Promise<T>> | null | undefined)?.then === 'function';
}
