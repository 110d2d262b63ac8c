import { SangrealError, type SqlDatabase, type TableDescription } from '@sangreal/runtime';
import type { Entry, Stored } from '../values/entry';
import { PropertyType } from '../values/property-type';
import { ENTRY_TABLE, VALUE_TABLES, type ValueTable } from './tables';

/** A table of values as this database has it. Names are quoted. */
export interface ValueLayout extends ValueTable {
  readonly table: string;
  readonly id: string;
  readonly value: string;
  /** JIRA on PostgreSQL keeps bytes as large objects. */
  readonly isLargeObject: boolean;
}

/** The tables as this database has them: ours, or a copy of JIRA's. Names are quoted. */
export interface Layout {
  readonly table: string;
  readonly id: string;
  readonly entityName: string;
  readonly entityId: string;
  readonly key: string;
  readonly type: string;
  /** The database numbers the entries. */
  readonly generatesIds: boolean;
  /** It also refuses a second entry for a key. */
  readonly isSelfGuarding: boolean;
  /** Those that exist. */
  readonly values: readonly ValueLayout[];
}

/** Nothing while the table of entries does not exist. */
export async function readLayout(database: SqlDatabase): Promise<Layout | undefined> {
  const tables = await database.describeTables([ENTRY_TABLE, ...VALUE_TABLES.map(({ name }) => name)]);
  const entries = tables.get(ENTRY_TABLE);
  if (!entries) return undefined;

  const quoted = (table: TableDescription, ...names: string[]): string => database.quote(columnOf(table, names).name);
  const generatesIds = columnOf(entries, ['id']).generated;
  const isUnique = entries.uniqueKeys.some(
    (columns) => columns.toSorted().join().toLowerCase() === 'entity_id,entity_name,property_key',
  );

  const values = VALUE_TABLES.flatMap((wanted): ValueLayout[] => {
    const found = tables.get(wanted.name);
    if (!found) return [];

    const names = { table: database.quote(found.name), id: quoted(found, 'id'), value: quoted(found, 'propertyvalue') };
    return [{ ...wanted, ...names, isLargeObject: columnOf(found, ['propertyvalue']).type === 'oid' }];
  });

  return {
    table: database.quote(entries.name),
    id: quoted(entries, 'id'),
    entityName: quoted(entries, 'entity_name'),
    entityId: quoted(entries, 'entity_id'),
    key: quoted(entries, 'property_key'),
    type: quoted(entries, 'propertytype', 'property_type'),
    generatesIds,
    isSelfGuarding: generatesIds && isUnique,
    values,
  };
}

export function valueTableFor({ values }: Layout, type: PropertyType): ValueLayout {
  const found = values.find(({ types }) => types.includes(type));
  return found ?? missingTable(VALUE_TABLES.find(({ types }) => types.includes(type))?.name ?? '');
}

export function missingTable(name: string): never {
  throw new SangrealError('E_SCHEMA_MISMATCH', `PropertySet needs the table ${name}, which is missing.`, {
    hint: 'Migrate the database, or set dbCreate to "update".',
  });
}

/** The SQL that reads a value from the table with this alias. */
export function valueSql({ value, isLargeObject }: ValueLayout, alias: string): string {
  return isLargeObject ? `lo_get(${alias}.${value})` : `${alias}.${value}`;
}

export function encodeValue(database: SqlDatabase, { column }: ValueTable, { stored }: Entry): unknown {
  if (stored === null) return null;
  if (column === 'bigint') return database.encode(column, BigInt(stored as boolean | number | bigint));
  return database.encode(column, column === 'datetime' ? new Date(stored as number) : stored);
}

export function decodeValue(database: SqlDatabase, { column }: ValueTable, type: PropertyType, raw: unknown): Stored {
  const value = database.decode(column, raw) as Stored | Date;
  if (value === null) return null;
  if (type === PropertyType.BOOLEAN) return value !== 0n;
  return type === PropertyType.INT || type === PropertyType.DATE ? Number(value) : (value as Stored);
}

// MySQL's dumps spell some in capitals.
function columnOf(table: TableDescription, names: readonly string[]): TableDescription['columns'][number] {
  const found = table.columns.find(({ name }) => names.includes(name.toLowerCase()));
  if (found) return found;
  throw new SangrealError('E_SCHEMA_MISMATCH', `The table ${table.name} has no column ${names.join(' or ')}.`, {
    hint: 'PropertySet needs it; the table may belong to something else.',
  });
}
