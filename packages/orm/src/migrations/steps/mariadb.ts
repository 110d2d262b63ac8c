import type { ColumnDefinition, ForeignKeyDefinition, TableDefinition } from '../../schema/table-definition';
import { Alterations } from './alterations';

export class MariadbAlterations extends Alterations {
  async alterColumn(table: TableDefinition, from: ColumnDefinition, to: ColumnDefinition): Promise<void> {
    const name = this.quote(to.name);
    const definitionOf = (column: ColumnDefinition): string =>
      `${this.sql.typeOf(column)} ${column.nullable ? 'NULL' : 'NOT NULL'}${column.identity ? ' AUTO_INCREMENT' : ''}`;
    const modify = (column: ColumnDefinition): Promise<void> =>
      this.alter(table, `MODIFY ${name} ${definitionOf(column)}`);

    // MariaDB alone would write 9.5 as 9.50, which may also be too long.
    if (from.type === 'decimal' && from.scale && (to.type === 'string' || to.type === 'text')) {
      await modify({ ...from, type: 'string', length: 70 });
      const trimmed = `TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM ${name}))`;
      await this.send(`UPDATE ${this.quote(table.name)} SET ${name} = ${trimmed} WHERE ${name} LIKE '%.%'`);
    }
    if (definitionOf(from) !== definitionOf(to)) await modify(to);
  }

  async setPrimaryKey(table: TableDefinition, columns: readonly string[]): Promise<void> {
    const drop = table.primaryKey.length > 0 ? ['DROP PRIMARY KEY'] : [];
    const add = columns.length > 0 ? [`ADD PRIMARY KEY (${this.quoteAll(columns)})`] : [];
    await this.alter(table, [...drop, ...add].join(', '));
  }

  dropForeignKey(table: TableDefinition, { name }: ForeignKeyDefinition): Promise<void> {
    return this.alter(table, `DROP FOREIGN KEY ${this.quote(name)}`);
  }

  override dropIndex(table: TableDefinition, name: string): Promise<void> {
    return this.alter(table, `DROP INDEX ${this.quote(name)}`);
  }

  // No transaction takes half a step back, and the step must be able to run again.
  override async addColumn(table: TableDefinition, column: ColumnDefinition, fill: unknown): Promise<void> {
    await super.addColumn(table, { ...column, nullable: true }, undefined);
    try {
      await this.completeColumn(table, column, fill);
    } catch (error) {
      await this.dropColumn(table, column.name).catch(() => undefined);
      throw error;
    }
  }
}
