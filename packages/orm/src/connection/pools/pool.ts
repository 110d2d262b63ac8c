import type { DataSource, DataSourceOptions } from 'typeorm';
import type { Dialect } from '../../sql/dialects/dialect';
import type { DataSourceSettings } from '../settings';
import type { MaybePromise, StatementResult } from '../statement';

/** What a failed statement took with it: nothing more, the work since the last savepoint, or the transaction. */
export type Damage = 'statement' | 'savepoint' | 'transaction';

/** One connection, held until `release`. */
export interface Link {
  /** The driver's own object. */
  readonly native: unknown;
  /** A statement of a transaction is waiting for its answer. */
  busy?: boolean;
  /** Runs a statement that is prepared once for its text. */
  run(sql: string, values: readonly unknown[]): MaybePromise<StatementResult>;
  /** Runs a statement without values, and without keeping it prepared. */
  command(sql: string): MaybePromise<unknown>;
  damageOf(error: unknown): Damage;
  /** A broken connection is closed instead of being used again. */
  release(broken?: boolean): void;
}

export interface Pool {
  acquire(): MaybePromise<Link>;
  /** Called when tables have changed, which may outdate what was prepared. */
  forgetStatements(): void;
  /** Ends what it runs in the background. TypeORM closes the connections. */
  stop?(): void;
}

/** How to reach one kind of database. */
export interface Driver {
  readonly dialect: Dialect;
  options(location: string, settings: DataSourceSettings, root: string): DataSourceOptions;
  /** Uses the connections that TypeORM opened. */
  pool(dataSource: DataSource, settings: DataSourceSettings): Pool;
  /** The statements that begin a transaction. */
  begin(isolation: string | undefined, readOnly: boolean): string[];
}
