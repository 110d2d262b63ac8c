import type * as typeorm from 'typeorm';
import { prefixedIndexSql } from '../../schema/prefixed-index';
import type { ColumnDefinition, ForeignKeyDefinition } from '../../schema/table-definition';
import type { IndexDefinition, TableDefinition } from '../../schema/table-definition';
import { toTypeormColumn, toTypeormForeignKey, toTypeormIndex, toTypeormTable } from '../../schema/typeorm-tables';
import type { Dialect, DialectName } from '../../sql/dialects/dialect';

const DRIVERS: Record<DialectName, string> = { sqlite: 'better-sqlite3', postgres: 'postgres', mariadb: 'mariadb' };

/**
 * The statements that only add, as TypeORM writes them for `dbCreate`. It needs no connection, and no driver.
 * TypeORM's statements for changing a column drop it, and those for SQLite rebuild the table from what it knows.
 */
export class TableSql {
  private readonly dataSource: typeorm.DataSource;

  constructor(readonly dialect: Dialect) {
    const { DataSource } = require('typeorm') as typeof typeorm;
    const database = dialect.name === 'sqlite' ? ':memory:' : undefined;
    this.dataSource = new DataSource({ type: DRIVERS[dialect.name], driver: {}, database } as never);
  }

  /** Everything that these tables need in an empty database. */
  async createAll(tables: readonly TableDefinition[]): Promise<string[]> {
    const statements: string[] = [];
    for (const table of tables) {
      statements.push(...(await this.createTable(table)));
      for (const index of table.indexes) statements.push(...(await this.addIndex(table, index)));
    }

    for (const table of this.dialect.name === 'sqlite' ? [] : tables) {
      for (const key of table.foreignKeys) statements.push(...(await this.addForeignKey(table, key)));
    }
    return statements;
  }

  /** Without its indexes. It has its foreign keys only on SQLite, which cannot add one later. */
  createTable(table: TableDefinition): Promise<string[]> {
    const bare = toTypeormTable({ ...table, indexes: [] }, this.dialect);
    return this.capture((runner) => runner.createTable(bare, false, this.dialect.name === 'sqlite'));
  }

  async addIndex(table: TableDefinition, index: IndexDefinition): Promise<string[]> {
    const prefixed = prefixedIndexSql(table, index, this.dialect);
    if (prefixed) return [prefixed];
    return this.capture((runner) => runner.createIndex(toTypeormTable(table, this.dialect), toTypeormIndex(index)));
  }

  addForeignKey(table: TableDefinition, key: ForeignKeyDefinition): Promise<string[]> {
    const owner = toTypeormTable(table, this.dialect);
    return this.capture((runner) => runner.createForeignKey(owner, toTypeormForeignKey(key)));
  }

  /** A column's type, with its collation. */
  typeOf(column: ColumnDefinition): string {
    const native = toTypeormColumn(column, this.dialect);
    const charset = native.charset ? ` CHARACTER SET ${native.charset}` : '';
    const collation = native.collation ? ` COLLATE ${this.dialect.quote(native.collation)}` : '';
    return this.dataSource.driver.createFullType(native) + charset + collation;
  }

  primaryKeyName(table: string, columns: readonly string[]): string {
    return this.dataSource.namingStrategy.primaryKeyName(table, [...columns]);
  }

  private async capture(work: (runner: typeorm.QueryRunner) => Promise<void>): Promise<string[]> {
    const runner = this.dataSource.createQueryRunner();
    runner.enableSqlMemory();
    await work(runner);
    return runner.getMemorySql().upQueries.map(({ query }) => query.trim());
  }
}
