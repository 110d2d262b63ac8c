import type {
  ColumnDefinition,
  ForeignKeyDefinition,
  IndexDefinition,
  TableDefinition,
} from '../../schema/table-definition';
import { describeType, type SchemaOperation } from '../format/operation';
import { replay, type Tables } from '../format/replay';

/** The order of the steps. Drops of data come late, so that a step which copies it can be put before them. */
const ORDER: readonly SchemaOperation['kind'][] = [
  'dropForeignKey',
  'dropIndex',
  'createTable',
  'addColumn',
  'changeColumn',
  'setPrimaryKey',
  'dropColumn',
  'dropTable',
  'addIndex',
  'addForeignKey',
];

const TEXTS = ['string', 'text', 'json', 'binary'];

/** The steps that turn one set of tables into another, after the given renames. It never guesses at one. */
export function diffTables(before: Tables, after: Tables, renames: readonly SchemaOperation[] = []): SchemaOperation[] {
  const from = replay(before, renames);
  const changes = [...new Set([...after.keys(), ...from.keys()])].flatMap((name) =>
    diffTable(name, from.get(name), after.get(name)),
  );

  const isLoosenedKey = (operation: SchemaOperation): boolean =>
    operation.kind === 'changeColumn' &&
    operation.column.nullable &&
    Boolean(from.get(operation.table)?.primaryKey.includes(operation.column.name));
  const rankOf = (operation: SchemaOperation): number =>
    isLoosenedKey(operation) ? ORDER.indexOf('setPrimaryKey') + 0.5 : ORDER.indexOf(operation.kind);

  const all = [...changes, ...diffForeignKeys(from, after, changes)];
  return [...renames, ...all.sort((a, b) => rankOf(a) - rankOf(b))];
}

function diffTable(table: string, from?: TableDefinition, to?: TableDefinition): SchemaOperation[] {
  if (!to) return [{ kind: 'dropTable', table }];

  const operations: SchemaOperation[] = [];
  if (from) operations.push(...diffColumns(from, to));
  else operations.push({ kind: 'createTable', table, columns: to.columns, primaryKey: to.primaryKey });

  // MariaDB's form of an index on several columns depends on their widths, so a change of one makes it anew.
  const identify = (owner: TableDefinition, { name, unique, columns }: IndexDefinition): string => {
    const texts = owner.columns.filter((column) => columns.includes(column.name) && TEXTS.includes(column.type));
    const widths = unique || columns.length === 1 ? [] : texts.map((column) => column.name + describeType(column));
    return JSON.stringify([name, unique, columns, widths.sort()]);
  };
  const onlyIn = (owner: TableDefinition | undefined, other: TableDefinition | undefined): IndexDefinition[] => {
    const others = other?.indexes.map((index) => identify(other, index)) ?? [];
    return owner?.indexes.filter((index) => !others.includes(identify(owner, index))) ?? [];
  };

  for (const { name } of onlyIn(from, to)) operations.push({ kind: 'dropIndex', table, name });
  for (const index of onlyIn(to, from)) operations.push({ kind: 'addIndex', table, index });
  return operations;
}

function diffColumns(from: TableDefinition, to: TableDefinition): SchemaOperation[] {
  const table = to.name;
  const left = new Map(from.columns.map((column) => [column.name, column]));
  const operations: SchemaOperation[] = [];

  for (const column of to.columns) {
    const old = left.get(column.name);
    left.delete(column.name);

    if (!old) operations.push({ kind: 'addColumn', table, column });
    else if (!isSameColumn(old, column)) operations.push({ kind: 'changeColumn', table, column });
  }
  for (const name of left.keys()) operations.push({ kind: 'dropColumn', table, name });

  if (JSON.stringify(from.primaryKey) !== JSON.stringify(to.primaryKey)) {
    operations.push({ kind: 'setPrimaryKey', table, columns: to.primaryKey });
  }
  return operations;
}

function isSameColumn(a: ColumnDefinition, b: ColumnDefinition): boolean {
  return describeType(a) === describeType(b) && a.nullable === b.nullable && !a.identity === !b.identity;
}

function diffForeignKeys(from: Tables, to: Tables, changes: readonly SchemaOperation[]): SchemaOperation[] {
  // The servers refuse to change either end of a key, and MariaDB also the index that serves it.
  const isDisturbed = (table: string, name: string): boolean =>
    changes.some((change) => {
      if (change.table !== table) return false;
      if (change.kind === 'setPrimaryKey') return true;

      const { columns = [], indexes = [] } = from.get(table) ?? {};
      if (change.kind === 'dropIndex')
        return indexes.some((old) => old.name === change.name && old.columns[0] === name);
      if (change.kind !== 'changeColumn' || change.column.name !== name) return false;
      return columns.some((old) => old.name === name && describeType(old) !== describeType(change.column));
    });

  const stays = (table: string, key: ForeignKeyDefinition, other: Tables): boolean =>
    Boolean(other.get(table)?.foreignKeys.some((candidate) => isSameKey(candidate, key))) &&
    !isDisturbed(table, key.column) &&
    !isDisturbed(key.referencedTable, key.referencedColumn);

  const changed = (side: Tables, other: Tables): { table: string; key: ForeignKeyDefinition }[] =>
    [...side.values()].flatMap(({ name: table, foreignKeys }) =>
      foreignKeys.filter((key) => !stays(table, key, other)).map((key) => ({ table, key })),
    );

  return [
    ...changed(from, to).map(({ table, key }) => ({ kind: 'dropForeignKey', table, name: key.name }) as const),
    ...changed(to, from).map(({ table, key }) => ({ kind: 'addForeignKey', table, key }) as const),
  ];
}

function isSameKey(a: ForeignKeyDefinition, b: ForeignKeyDefinition): boolean {
  return (['name', 'column', 'referencedTable', 'referencedColumn'] as const).every((part) => a[part] === b[part]);
}
