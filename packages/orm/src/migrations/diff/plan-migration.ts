import { Decimal, type LogicalType } from '@sangreal/validation';
import type { ColumnDefinition, TableDefinition } from '../../schema/table-definition';
import { toFill } from '../format/defaults';
import { describeType, type SchemaOperation } from '../format/operation';
import { columnIn, replay, tableIn, type Tables } from '../format/replay';
import { alwaysFits } from '../steps/conversions';
import type { Comparison } from './class-changes';
import { diffTables } from './diff-tables';

/** What only the user can decide. A `subject` is `album` for a table, or `album.title` for a column. */
export interface Decisions {
  /** Whether a table that nothing needs any more should stay in the database as it is. */
  keeps(table: string): boolean;
  /** Something is gone. Gives its new name, one of the candidates, or nothing to drop it. */
  vanished(subject: string, candidates: readonly string[]): Promise<string | undefined>;
  /** Some values of the old type do not fit the new. */
  narrowed(subject: string, from: string, to: string): Promise<void>;
  /** Rows may have no value for a required column. Gives the value for them, or nothing. */
  required(subject: string, column: ColumnDefinition): Promise<unknown>;
}

export interface MigrationPlan {
  readonly up: readonly SchemaOperation[];
  readonly down: readonly SchemaOperation[];
}

/** For the rows of a required column that a rollback brings back, whose own values are gone. */
const PLACEHOLDERS: Record<LogicalType, unknown> = {
  string: '',
  text: '',
  int: 0,
  bigint: 0n,
  float: 0,
  decimal: new Decimal(0),
  boolean: false,
  datetime: new Date(0),
  date: '1970-01-01',
  binary: Buffer.alloc(0),
  json: {},
  uuid: '00000000-0000-0000-0000-000000000000',
};

/** The steps from what the migrations make to what the classes need, and back. */
export async function planMigration(comparison: Comparison, decisions: Decisions): Promise<MigrationPlan> {
  const { wanted } = comparison;
  const forgotten = [...comparison.migrated.keys()]
    .filter((table) => !wanted.has(table) && decisions.keeps(table))
    .map((table): SchemaOperation => ({ kind: 'forgetTable', table }));
  const migrated = replay(comparison.migrated, forgotten);

  const renames = await findRenames(migrated, wanted, decisions);
  const renamed = replay(migrated, renames);

  const up: SchemaOperation[] = [];
  for (const operation of diffTables(migrated, wanted, renames)) up.push(await decide(operation, renamed, decisions));

  // This throws for a change that no step can make.
  replay(migrated, up);

  const down = diffTables(wanted, migrated, renames.map(reversed).reverse());
  return { up: [...forgotten, ...up], down: down.map((operation) => withPlaceholder(operation, migrated)) };
}

async function findRenames(from: Tables, to: Tables, decisions: Decisions): Promise<SchemaOperation[]> {
  const renames: SchemaOperation[] = [];

  const sharedColumns = (a: TableDefinition, b: TableDefinition): number =>
    a.columns.filter(({ name }) => b.columns.some((other) => other.name === name)).length;
  for (const [table, name] of await pairUp('', [...from.values()], [...to.values()], sharedColumns, decisions)) {
    renames.push({ kind: 'renameTable', table, to: name });
  }

  const sameType = (a: ColumnDefinition, b: ColumnDefinition): number => Number(a.type === b.type);
  for (const { name: table, columns } of replay(from, renames).values()) {
    const pairs = await pairUp(`${table}.`, columns, to.get(table)?.columns ?? columns, sameType, decisions);
    for (const [name, fresh] of pairs) renames.push({ kind: 'renameColumn', table, name, to: fresh });
  }
  return renames;
}

/** Asks what became of each part that is gone, and offers the new ones that are most like it first. */
async function pairUp<Part extends { name: string }>(
  prefix: string,
  from: readonly Part[],
  to: readonly Part[],
  likeness: (a: Part, b: Part) => number,
  decisions: Decisions,
): Promise<Map<string, string>> {
  const onlyIn = (parts: readonly Part[], others: readonly Part[]): Part[] =>
    parts.filter(({ name }) => !others.some((other) => other.name === name));

  const pairs = new Map<string, string>();
  for (const gone of onlyIn(from, to)) {
    const free = onlyIn(to, from).filter(({ name }) => ![...pairs.values()].includes(name));
    const candidates = free.sort((a, b) => likeness(gone, b) - likeness(gone, a)).map(({ name }) => name);

    const name = await decisions.vanished(prefix + gone.name, candidates);
    if (name !== undefined) pairs.set(gone.name, name);
  }
  return pairs;
}

async function decide(operation: SchemaOperation, before: Tables, decisions: Decisions): Promise<SchemaOperation> {
  if (operation.kind !== 'addColumn' && operation.kind !== 'changeColumn') return operation;

  const { table, column } = operation;
  const subject = `${table}.${column.name}`;
  const old = operation.kind === 'changeColumn' ? columnIn(tableIn(before, table), column.name) : undefined;

  if (old && !alwaysFits(old, column)) await decisions.narrowed(subject, describeType(old), describeType(column));

  const needsValue = !column.nullable && (old?.nullable ?? true);
  if (old && !needsValue) return operation;

  const value = needsValue ? await decisions.required(subject, column) : column.initial;
  return { ...operation, fill: toFill(table, column, value) };
}

function reversed(rename: SchemaOperation): SchemaOperation {
  if (rename.kind === 'renameTable') return { ...rename, table: rename.to, to: rename.table };
  return rename.kind === 'renameColumn' ? { ...rename, name: rename.to, to: rename.name } : rename;
}

function withPlaceholder(operation: SchemaOperation, before: Tables): SchemaOperation {
  if (operation.kind !== 'addColumn' || operation.column.nullable) return operation;

  const { column } = operation;
  const { primaryKey, indexes, foreignKeys } = tableIn(before, operation.table);
  if (primaryKey.includes(column.name)) return operation;

  // One value for every row suits neither of these.
  const isKey =
    foreignKeys.some((key) => key.column === column.name) ||
    indexes.some(({ unique, columns }) => unique && columns.includes(column.name));
  return isKey
    ? { ...operation, column: { ...column, nullable: true } }
    : { ...operation, fill: PLACEHOLDERS[column.type] };
}
