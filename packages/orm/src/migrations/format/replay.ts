import { didYouMean } from '@sangreal/core';
import type { ColumnDefinition, ForeignKeyDefinition, TableDefinition } from '../../schema/table-definition';
import { invalidMigration } from '../errors';
import { isDataOperation, type Operation, type SchemaOperation } from './operation';

/** What a database holds after some migrations, by table name. */
export type Tables = ReadonlyMap<string, TableDefinition>;

export const NO_TABLES: Tables = new Map();

/** The tables after these steps. A step that makes no sense there is an error. */
export function replay(before: Tables, operations: readonly Operation[]): Tables {
  const tables = new Map(before);
  for (const operation of operations) if (!isDataOperation(operation)) apply(tables, operation);
  return tables;
}

export function tableIn(tables: Tables, name: string): TableDefinition {
  const table = tables.get(name);
  if (table) return table;

  const hint = didYouMean(name, tables.keys()) ?? 'Use db.sql for a table that was made in another way.';
  throw invalidMigration(`No earlier step creates the table ${name}.`, hint);
}

export function columnIn(table: TableDefinition, name: string): ColumnDefinition {
  return named(table.columns, name, `${table.name} has no column`);
}

export function named<Part extends { name: string }>(parts: readonly Part[], name: string, problem: string): Part {
  const names = parts.map((part) => part.name);
  const found = parts[names.indexOf(name)];
  if (!found) throw invalidMigration(`${problem} ${name}.`, didYouMean(name, names));
  return found;
}

function apply(tables: Map<string, TableDefinition>, operation: SchemaOperation): void {
  const { table: name } = operation;

  if (operation.kind === 'createTable' || operation.kind === 'renameTable') {
    const fresh = operation.kind === 'createTable' ? name : operation.to;
    if (tables.has(fresh)) throw invalidMigration(`An earlier step already creates the table ${fresh}.`);
  }
  if (operation.kind === 'createTable') {
    const { columns, primaryKey } = operation;
    return void tables.set(name, checked({ name, managed: true, columns, primaryKey, indexes: [], foreignKeys: [] }));
  }

  const table = checked({ ...tableIn(tables, name), ...changesOf(tableIn(tables, name), operation) });
  tables.delete(name);
  if (operation.kind !== 'dropTable' && operation.kind !== 'forgetTable') tables.set(table.name, table);

  if (['dropTable', 'renameTable', 'dropColumn', 'renameColumn'].includes(operation.kind)) {
    for (const other of tables.values()) {
      if (!other.foreignKeys.some(({ referencedTable }) => referencedTable === name)) continue;
      tables.set(other.name, { ...other, foreignKeys: other.foreignKeys.map((key) => following(key, operation)) });
    }
  }
}

function changesOf(table: TableDefinition, operation: SchemaOperation): Partial<TableDefinition> {
  const { columns, indexes, foreignKeys } = table;
  const without = <Part extends { name: string }>(parts: readonly Part[], name: string, noun: string): Part[] => {
    const dropped = named(parts, name, `${table.name} has no ${noun}`);
    return parts.filter((part) => part !== dropped);
  };

  switch (operation.kind) {
    case 'renameTable':
      return { name: operation.to };
    case 'addColumn':
      if (operation.column.identity) throw identityChange(table.name);
      return { columns: [...columns, operation.column] };
    case 'dropColumn':
      return { columns: without(columns, operation.name, 'column') };
    case 'renameColumn': {
      const old = columnIn(table, operation.name);
      const rename = (name: string): string => (name === old.name ? operation.to : name);
      return {
        columns: columns.map((column) => ({ ...column, name: rename(column.name) })),
        primaryKey: table.primaryKey.map(rename),
        indexes: indexes.map((index) => ({ ...index, columns: index.columns.map(rename) })),
        foreignKeys: foreignKeys.map((key) => ({ ...key, column: rename(key.column) })),
      };
    }
    case 'changeColumn': {
      const old = columnIn(table, operation.column.name);
      if (Boolean(old.identity) !== Boolean(operation.column.identity)) throw identityChange(table.name);
      return { columns: columns.map((column) => (column === old ? operation.column : column)) };
    }
    case 'setPrimaryKey':
      if (columns.some(({ identity }) => identity)) throw identityChange(table.name);
      return { primaryKey: operation.columns };
    case 'addIndex':
      return { indexes: [...indexes, operation.index] };
    case 'dropIndex':
      return { indexes: without(indexes, operation.name, 'index') };
    case 'addForeignKey':
      return { foreignKeys: [...foreignKeys, operation.key] };
    case 'dropForeignKey':
      return { foreignKeys: without(foreignKeys, operation.name, 'foreign key') };
    default:
      return {};
  }
}

/** A foreign key after a step that drops or renames what it may refer to. */
function following(key: ForeignKeyDefinition, operation: SchemaOperation): ForeignKeyDefinition {
  if (key.referencedTable !== operation.table) return key;
  if (operation.kind === 'renameTable') return { ...key, referencedTable: operation.to };
  if ('name' in operation && operation.name !== key.referencedColumn) return key;
  if (operation.kind === 'renameColumn') return { ...key, referencedColumn: operation.to };

  throw invalidMigration(`The foreign key ${key.name} still refers to ${operation.table}.`, 'Drop it first.');
}

// Each database would make something else of these mistakes.
function checked(table: TableDefinition): TableDefinition {
  const { name, columns, primaryKey, indexes, foreignKeys } = table;

  for (const parts of [columns, indexes, foreignKeys]) {
    const twin = parts.find((part, index) => parts.findIndex((other) => other.name === part.name) < index);
    if (twin) throw invalidMigration(`${name} already has ${twin.name}.`);
  }

  const users = [
    { name: 'The primary key', columns: primaryKey },
    ...indexes.map((index) => ({ name: `The index ${index.name}`, columns: index.columns })),
    ...foreignKeys.map((key) => ({ name: `The foreign key ${key.name}`, columns: [key.column] })),
  ];
  for (const user of users) {
    const missing = user.columns.find((used) => !columns.some((column) => column.name === used));
    if (missing) throw invalidMigration(`${user.name} needs the column ${name}.${missing}.`);
  }

  const loose = columns.find((column) => column.nullable && primaryKey.includes(column.name));
  if (loose) throw invalidMigration(`${name}.${loose.name} is in the primary key, so it cannot be nullable.`);
  return table;
}

function identityChange(table: string): Error {
  return invalidMigration(
    `Whether the database numbers the rows of ${table} cannot be changed in place.`,
    'Write a migration that creates a new table, copies the rows with db.sql, drops the old one and renames the new.',
  );
}
