import type { LogicalType } from '@sangreal/validation';
import type { Column, Table } from '../model/columns';

/** A table that the domain classes need, as plain data that names no database. */
export interface TableDefinition {
  readonly name: string;
  /** The class whose rows it holds; nothing for a join table. */
  readonly entity?: string | undefined;
  /** With false, nothing may create, change or drop it. */
  readonly managed: boolean;
  /** It is created when missing, but one that exists is neither changed nor checked. */
  readonly keepExisting?: boolean | undefined;
  readonly columns: readonly ColumnDefinition[];
  readonly primaryKey: readonly string[];
  readonly indexes: readonly IndexDefinition[];
  readonly foreignKeys: readonly ForeignKeyDefinition[];
}

export interface ColumnDefinition {
  readonly name: string;
  readonly type: LogicalType;
  readonly nullable: boolean;
  readonly length?: number | undefined;
  readonly precision?: number | undefined;
  readonly scale?: number | undefined;
  /** The database numbers the rows. */
  readonly identity?: boolean | undefined;
  /** What existing rows should get when it is added: the field's initial value. It is no column default. */
  readonly initial?: unknown;
}

export interface IndexDefinition {
  readonly name: string;
  readonly columns: readonly string[];
  readonly unique: boolean;
  /** Nobody asked for it: it serves a foreign key. */
  readonly implied: boolean;
}

export interface ForeignKeyDefinition {
  readonly name: string;
  readonly column: string;
  readonly referencedTable: string;
  readonly referencedColumn: string;
}

export function defineTable(table: Table): TableDefinition {
  return {
    name: table.name,
    entity: table.entity,
    managed: table.managed,
    columns: table.columns.map(defineColumn),
    primaryKey: table.primaryKey.map(({ name }) => name),
    indexes: table.indexes.map((index) => ({ ...index, columns: index.columns.map(({ name }) => name) })),
    foreignKeys: table.foreignKeys.map(({ name, column, references }) => ({
      name,
      column: column.name,
      referencedTable: references.table.name,
      referencedColumn: references.name,
    })),
  };
}

/** Equal for two definitions of the same table. Initial values are left out: some differ at each start. */
export function fingerprintOf(table: TableDefinition): string {
  return JSON.stringify(table, (key, value: unknown) => (key === 'initial' ? undefined : value));
}

function defineColumn(column: Column): ColumnDefinition {
  const { name, type, nullable, length, precision, scale, identity, initial, wide } = column;
  return { name, type: wide ? 'bigint' : type, nullable, length, precision, scale, identity, initial };
}
