import type { Table } from 'typeorm';
import type { Dialect } from '../sql/dialects/dialect';
import type { ExistingTable } from './catalog/existing-table';
import { compareTable, neutralValue } from './compare';
import { prefixedIndexSql } from './prefixed-index';
import type { SchemaSession } from './schema-session';
import type { ColumnDefinition, IndexDefinition, TableDefinition } from './table-definition';
import { toTypeormColumn, toTypeormForeignKey, toTypeormIndex, toTypeormTable } from './typeorm-tables';

/** A required column that no property uses any more, with a value that lets inserts go on. */
export interface Leftover {
  readonly name: string;
  readonly value: string;
}

/** Adds the tables, columns and indexes that are missing. It never drops or changes anything. */
export class AdditiveUpdate {
  readonly added: string[] = [];
  readonly leftAlone: string[] = [];
  readonly leftovers = new Map<string, Leftover[]>();
  private readonly dialect: Dialect;

  constructor(private readonly session: SchemaSession) {
    this.dialect = session.syntax;
  }

  async run(wanted: readonly TableDefinition[], existing: ReadonlyMap<string, ExistingTable>): Promise<void> {
    await this.createTables(wanted.filter(({ name }) => !existing.has(name)));

    for (const table of wanted) {
      const actual = existing.get(table.name);
      if (actual && !table.keepExisting) await this.extendTable(table, actual);
    }
  }

  private async createTables(tables: readonly TableDefinition[]): Promise<void> {
    // SQLite cannot add a foreign key later, but does not mind a table that is yet to come.
    const keysFirst = this.dialect.name === 'sqlite';

    for (const table of tables) {
      const wide = table.indexes.filter((index) => prefixedIndexSql(table, index, this.dialect));
      const indexes = table.indexes.filter((index) => !wide.includes(index));

      await this.session.runner.createTable(toTypeormTable({ ...table, indexes }, this.dialect), false, keysFirst);
      for (const index of wide) await this.session.command(prefixedIndexSql(table, index, this.dialect) as string);
      this.added.push(`the table ${table.name}`);
    }

    for (const table of keysFirst ? [] : tables) {
      const created = toTypeormTable(table, this.dialect);
      for (const key of table.foreignKeys)
        await this.session.runner.createForeignKey(created, toTypeormForeignKey(key));
    }
  }

  private async extendTable(table: TableDefinition, actual: ExistingTable): Promise<void> {
    const differences = compareTable(table, actual, this.dialect);
    const { missingColumns, missingIndexes, looseColumns } = differences;
    this.leftAlone.push(...differences.wrongTypes, ...differences.tooStrict);

    const allowingNull = [...looseColumns];
    for (const column of missingColumns) {
      if ((await this.addColumn(table, column))?.nullable) allowingNull.push(column);
    }

    for (const index of missingIndexes) {
      const isOnNewColumn = missingColumns.some(({ name }) => index.columns.includes(name));
      if (!index.implied || isOnNewColumn) await this.addIndex(table, actual, index);
    }

    for (const { name, nullable } of allowingNull) {
      if (nullable || !(await this.hasRow(table, `WHERE ${this.dialect.quote(name)} IS NULL`))) continue;
      this.leftAlone.push(`${table.name}.${name} is required, but some rows have no value. They read as null.`);
    }

    for (const column of differences.extraColumns) {
      const blocks = !column.nullable && !column.identity && !column.fillsItself;
      this.leftAlone.push(`${table.name}.${column.name} has no property${blocks ? ', but is required' : ''}.`);

      const isKey = column.primary || actual.references.includes(column.name);
      const value = blocks && !isKey ? neutralValue(column) : undefined;
      if (value === undefined) continue;
      this.leftovers.set(table.name, [...(this.leftovers.get(table.name) ?? []), { name: column.name, value }]);
    }
  }

  /** Gives the column as it was added, if it could be. */
  private async addColumn(table: TableDefinition, column: ColumnDefinition): Promise<ColumnDefinition | undefined> {
    const { session, dialect } = this;
    const { quote } = dialect;

    if (table.primaryKey.includes(column.name)) {
      this.leftAlone.push(`${table.name}.${column.name} is missing, but a primary key cannot be added.`);
      return undefined;
    }

    // The rows that are there have no value for it, so the database cannot insist on one. Validation does.
    const filled = await this.hasRow(table, '');
    const nullable = column.nullable || filled;
    const added = toTypeormColumn({ ...column, nullable }, dialect);
    const { runner } = session;
    const key = table.foreignKeys.find((candidate) => candidate.column === column.name);

    if (dialect.name === 'sqlite') {
      // TypeORM would rebuild the table, which loses what it does not know of, and can delete child rows.
      const type = `${runner.dataSource.driver.createFullType(added)}${nullable ? '' : ' NOT NULL'}`;
      const target = key && `REFERENCES ${quote(key.referencedTable)} (${quote(key.referencedColumn)})`;
      const reference = key ? ` CONSTRAINT ${quote(key.name)} ${target}` : '';
      await runner.query(`ALTER TABLE ${quote(table.name)} ADD COLUMN ${quote(column.name)} ${type}${reference}`);
    } else {
      await runner.addColumn(this.named(table), added);
      if (key) await runner.createForeignKey(this.named(table), toTypeormForeignKey(key));
    }

    if (filled && column.initial != null) {
      const sql = `UPDATE ${quote(table.name)} SET ${quote(column.name)} = ${dialect.placeholder(1)}`;
      await runner.query(sql, [dialect.codecs[column.type].encode(column.initial)]);
    }
    this.added.push(`the column ${table.name}.${column.name}`);
    return { ...column, nullable };
  }

  private async addIndex(table: TableDefinition, actual: ExistingTable, index: IndexDefinition): Promise<void> {
    const columns = index.columns.map(this.dialect.quote);
    const given = columns.map((column) => `${column} IS NOT NULL`).join(' AND ');
    const where = `${table.name} (${index.columns.join(', ')})`;

    const namesake = actual.indexes.find(({ name }) => name === index.name);
    if (namesake) {
      const fault = namesake.partial ? `does not cover every row of ${table.name}` : `is not on ${where}`;
      this.leftAlone.push(`The index ${index.name} exists, but ${fault}.`);
    } else if (index.unique && (await this.hasRow(table, `WHERE ${given} GROUP BY ${columns} HAVING COUNT(*) > 1`))) {
      this.leftAlone.push(`${where} should be unique, but has repeated values.`);
    } else {
      const sql = prefixedIndexSql(table, index, this.dialect);
      await (sql
        ? this.session.command(sql)
        : this.session.runner.createIndex(this.named(table), toTypeormIndex(index)));
      this.added.push(`an index on ${where}`);
    }
  }

  /** To add to a table, TypeORM needs only its name. */
  private named(table: TableDefinition): Table {
    return toTypeormTable({ ...table, columns: [], indexes: [], foreignKeys: [] }, this.dialect);
  }

  private async hasRow(table: TableDefinition, clauses: string): Promise<boolean> {
    const rows = await this.session.query(`SELECT 1 FROM ${this.dialect.quote(table.name)} ${clauses} LIMIT 1`);
    return rows.length > 0;
  }
}
