import type { LogicalType } from '@sangreal/validation';
import type { SqlDatabase } from '../../plugin-api/sql-database';

// Users' files are written against these types, so what is here can only grow.

/** A column, in terms that suit every database. */
export interface MigrationColumn {
  readonly type: LogicalType;
  /** For a `string`; 255 by default. */
  readonly length?: number;
  /** For a `decimal`; 19 and 2 by default. */
  readonly precision?: number;
  readonly scale?: number;
  readonly nullable?: boolean;
  /** The database numbers the rows. The column is its table's primary key. */
  readonly identity?: boolean;
}

/** What `MigrationSteps.run` is given. Names in "double quotes" and `?` for a value work on every database. */
export type MigrationSql = Pick<SqlDatabase, 'dialect' | 'quote' | 'encode' | 'decode' | 'query' | 'execute'>;

/** Each call notes one step. The steps run later, in order. */
export interface MigrationSteps {
  /** Without `primaryKey`, it is the `identity` column, if there is one. */
  createTable(table: string, columns: Record<string, MigrationColumn>, options?: { primaryKey?: string[] }): void;
  dropTable(table: string): void;
  /** Leaves a table in the database as it is, but no longer counts it among those of the migrations. */
  forgetTable(table: string): void;
  renameTable(table: string, to: string): void;
  /** The rows that are there get `default`. The column itself keeps no default. */
  addColumn(table: string, name: string, column: MigrationColumn, options?: { default?: unknown }): void;
  dropColumn(table: string, name: string): void;
  renameColumn(table: string, name: string, to: string): void;
  /** Fails if a stored value would be cut. Rows that have no value get `default`. */
  changeColumn(table: string, name: string, column: MigrationColumn, options?: { default?: unknown }): void;
  setPrimaryKey(table: string, columns: string[]): void;
  addIndex(table: string, name: string, columns: string[], options?: { unique?: boolean }): void;
  dropIndex(table: string, name: string): void;
  /** `references` is a table and its key, as in `artist.id`. */
  addForeignKey(table: string, name: string, key: { column: string; references: string }): void;
  dropForeignKey(table: string, name: string): void;
  /** One statement; or one for each database that needs it. */
  sql(statement: string | { sqlite?: string; postgres?: string; mariadb?: string }, values?: unknown[]): void;
  /** Changes data with code. Domain classes are not available, since they fit only the newest schema. */
  run(work: (sql: MigrationSql) => Promise<unknown>): void;
}

/** The default export of a file in `app/migrations`. */
export interface Migration {
  up(db: MigrationSteps): void;
  /** Without it, the migration cannot be rolled back. */
  down?(db: MigrationSteps): void;
}

/** Types the default export of a file in `app/migrations`. */
export function defineMigration(migration: Migration): Migration {
  return migration;
}
