import type BetterSqlite3 from 'better-sqlite3';
import type { SchemaOperation } from '../format/operation';
import { columnIn, named, replay, tableIn, type Tables } from '../format/replay';
import type { Alterations, Send } from './alterations';
import { MariadbAlterations } from './mariadb';
import { PostgresAlterations } from './postgres';
import { SqliteAlterations } from './sqlite';
import type { TableSql } from './table-sql';

/** @param native the driver's connection, from which SQLite's steps read the text of a table */
export function alterationsFor(sql: TableSql, send: Send, native: unknown): Alterations {
  if (sql.dialect.name === 'sqlite') return new SqliteAlterations(sql, send, native as BetterSqlite3.Database);
  return sql.dialect.name === 'postgres' ? new PostgresAlterations(sql, send) : new MariadbAlterations(sql, send);
}

/** Sends the statements of one step. */
export function perform(alterations: Alterations, operation: SchemaOperation, before: Tables): Promise<void> {
  const table = tableIn(operation.kind === 'createTable' ? replay(before, [operation]) : before, operation.table);

  switch (operation.kind) {
    case 'createTable':
      return alterations.createTable(table);
    case 'dropTable':
      return alterations.dropTable(table);
    case 'forgetTable':
      return Promise.resolve();
    case 'renameTable':
      return alterations.renameTable(table, operation.to);
    case 'addColumn':
      return alterations.addColumn(table, operation.column, operation.fill);
    case 'dropColumn':
      return alterations.dropColumn(table, operation.name);
    case 'renameColumn':
      return alterations.renameColumn(table, operation.name, operation.to);
    case 'changeColumn':
      return alterations.changeColumn(table, columnIn(table, operation.column.name), operation.column, operation.fill);
    case 'setPrimaryKey':
      return alterations.setPrimaryKey(table, operation.columns);
    case 'addIndex':
      return alterations.addIndex(table, operation.index);
    case 'dropIndex':
      return alterations.dropIndex(table, operation.name);
    case 'addForeignKey':
      return alterations.addForeignKey(table, operation.key);
    case 'dropForeignKey':
      return alterations.dropForeignKey(table, named(table.foreignKeys, operation.name, 'There is no foreign key'));
  }
}
