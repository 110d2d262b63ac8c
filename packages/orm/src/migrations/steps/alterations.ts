import type { ColumnDefinition, ForeignKeyDefinition, TableDefinition } from '../../schema/table-definition';
import type { TableSql } from './table-sql';

/** Where the statements of a step go: to a database, or into a script. */
export type Send = (sql: string, values?: readonly unknown[]) => Promise<void>;

/** The changes of a table, in the SQL that the databases share. Each takes the table as it is before the change. */
export abstract class Alterations {
  protected readonly quote: (name: string) => string;

  constructor(
    protected readonly sql: TableSql,
    protected readonly send: Send,
  ) {
    this.quote = (name) => sql.dialect.quote(name);
  }

  /** Changes the type in place, and whether null is allowed. The values have been checked. */
  abstract alterColumn(table: TableDefinition, from: ColumnDefinition, to: ColumnDefinition): Promise<void>;

  abstract setPrimaryKey(table: TableDefinition, columns: readonly string[]): Promise<void>;

  abstract dropForeignKey(table: TableDefinition, key: ForeignKeyDefinition): Promise<void>;

  async createTable(table: TableDefinition): Promise<void> {
    await this.sendAll(await this.sql.createTable(table));
  }

  dropTable(table: TableDefinition): Promise<void> {
    return this.send(`DROP TABLE ${this.quote(table.name)}`);
  }

  renameTable(table: TableDefinition, to: string): Promise<void> {
    return this.alter(table, `RENAME TO ${this.quote(to)}`);
  }

  async addColumn(table: TableDefinition, column: ColumnDefinition, fill: unknown): Promise<void> {
    await this.alter(table, `ADD COLUMN ${this.quote(column.name)} ${this.sql.typeOf(column)}`);
    await this.completeColumn(table, column, fill);
  }

  dropColumn(table: TableDefinition, name: string): Promise<void> {
    return this.alter(table, `DROP COLUMN ${this.quote(name)}`);
  }

  renameColumn(table: TableDefinition, name: string, to: string): Promise<void> {
    return this.alter(table, `RENAME COLUMN ${this.quote(name)} TO ${this.quote(to)}`);
  }

  async changeColumn(
    table: TableDefinition,
    from: ColumnDefinition,
    to: ColumnDefinition,
    fill: unknown,
  ): Promise<void> {
    if (fill === undefined) return this.alterColumn(table, from, to);

    // The default is of the new type, so that comes first.
    const loose = { ...to, nullable: from.nullable || to.nullable };
    await this.alterColumn(table, from, loose);
    if (loose.nullable) await this.completeColumn(table, to, fill);
  }

  async addIndex(table: TableDefinition, index: TableDefinition['indexes'][number]): Promise<void> {
    await this.sendAll(await this.sql.addIndex(table, index));
  }

  dropIndex(_table: TableDefinition, name: string): Promise<void> {
    return this.send(`DROP INDEX ${this.quote(name)}`);
  }

  async addForeignKey(table: TableDefinition, key: ForeignKeyDefinition): Promise<void> {
    await this.sendAll(await this.sql.addForeignKey(table, key));
  }

  /** Fills a column that allows null, and then makes it required if it should be. */
  protected async completeColumn(table: TableDefinition, column: ColumnDefinition, fill: unknown): Promise<void> {
    if (fill !== undefined) {
      const name = this.quote(column.name);
      const value = this.sql.dialect.codecs[column.type].encode(fill);
      await this.send(`UPDATE ${this.quote(table.name)} SET ${name} = ? WHERE ${name} IS NULL`, [value]);
    }
    await this.alterColumn(table, { ...column, nullable: true }, column);
  }

  protected alter({ name }: TableDefinition, change: string): Promise<void> {
    return this.send(`ALTER TABLE ${this.quote(name)} ${change}`);
  }

  protected quoteAll(names: readonly string[]): string {
    return names.map(this.quote).join(', ');
  }

  private async sendAll(statements: readonly string[]): Promise<void> {
    for (const statement of statements) await this.send(statement);
  }
}

export function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
