import type { ColumnDefinition, ForeignKeyDefinition, TableDefinition } from '../../schema/table-definition';
import { Alterations, textLiteral } from './alterations';
import { isConvertible } from './conversions';

export class PostgresAlterations extends Alterations {
  async alterColumn(table: TableDefinition, from: ColumnDefinition, to: ColumnDefinition): Promise<void> {
    const column = `ALTER COLUMN ${this.quote(to.name)}`;
    const type = this.sql.typeOf(to);

    if (type !== this.sql.typeOf(from)) {
      await this.alter(table, `${column} TYPE ${type}${this.using(from, to)}`);
      if (to.identity) await this.alterSequence(table.name, to.name, `AS ${type}`);
    }
    if (from.nullable !== to.nullable) await this.alter(table, `${column} ${to.nullable ? 'DROP' : 'SET'} NOT NULL`);
  }

  async setPrimaryKey(table: TableDefinition, columns: readonly string[]): Promise<void> {
    await this.alterPrimaryKey(table.name, 'DROP CONSTRAINT', '');
    if (columns.length === 0) return;

    const name = this.quote(this.sql.primaryKeyName(table.name, columns));
    await this.alter(table, `ADD CONSTRAINT ${name} PRIMARY KEY (${this.quoteAll(columns)})`);
  }

  dropForeignKey(table: TableDefinition, { name }: ForeignKeyDefinition): Promise<void> {
    return this.alter(table, `DROP CONSTRAINT ${this.quote(name)}`);
  }

  override async renameTable(table: TableDefinition, to: string): Promise<void> {
    await super.renameTable(table, to);
    await this.renameKeyParts(to, table.primaryKey, table);
  }

  override async renameColumn(table: TableDefinition, name: string, to: string): Promise<void> {
    await super.renameColumn(table, name, to);
    if (!table.primaryKey.includes(name)) return;

    const key = table.primaryKey.map((column) => (column === name ? to : column));
    await this.renameKeyParts(table.name, key, table);
  }

  // No cast names a length or a scale: such a cast cuts values short, where an assignment refuses them.
  private using(from: ColumnDefinition, to: ColumnDefinition): string {
    const name = this.quote(to.name);
    const isText = ({ type }: ColumnDefinition): boolean => type === 'string' || type === 'text';
    const target = isText(to) ? 'text' : this.sql.dialect.columnType(to).type;

    if (from.type === to.type || (isText(from) && isText(to))) return '';
    if (!isConvertible(from.type, to.type)) return ` USING ${name}::text::${target}`;
    if (from.type === 'boolean' || to.type === 'boolean') return ` USING ${name}::integer::${target}`;
    if (from.type === 'decimal') return ` USING trim_scale(${name})::${target}`;

    // A direct cast of a float keeps only 15 digits.
    return ` USING ${name}${from.type === 'float' ? '::text::numeric' : ''}::${target}`;
  }

  // Under their old names, these would be in the way of a new table that takes the old name.
  private async renameKeyParts(table: string, key: readonly string[], { columns }: TableDefinition): Promise<void> {
    await this.alterPrimaryKey(table, 'RENAME CONSTRAINT', ` TO ${this.quote(this.sql.primaryKeyName(table, key))}`);

    const [column = ''] = key;
    const sequence = `${table}_${column}_seq`;
    if (columns.some(({ identity }) => identity) && Buffer.byteLength(sequence) < 64) {
      await this.alterSequence(table, column, `RENAME TO ${this.quote(sequence)}`);
    }
  }

  private alterPrimaryKey(table: string, before: string, after: string): Promise<void> {
    const owner = `${textLiteral(this.quote(table))}::regclass`;
    const find = `SELECT quote_ident(conname) FROM pg_constraint WHERE conrelid = ${owner} AND contype = 'p'`;
    return this.withFoundName(`ALTER TABLE ${this.quote(table)} ${before} `, find, after);
  }

  private alterSequence(table: string, column: string, change: string): Promise<void> {
    const find = `pg_get_serial_sequence(${textLiteral(this.quote(table))}, ${textLiteral(column)})`;
    return this.withFoundName('ALTER SEQUENCE ', find, ` ${change}`);
  }

  /** The server looks the name up, since an adopted database has names of its own. With none, nothing runs. */
  private withFoundName(before: string, find: string, after: string): Promise<void> {
    const statement = `${textLiteral(before)} || (${find}) || ${textLiteral(after)}`;
    return this.send(`DO $step$ BEGIN EXECUTE coalesce(${statement}, ''); END $step$`);
  }
}
