import type { LogicalType } from '@sangreal/validation';
import type { Dialect } from '../sql/dialects/dialect';
import type { ExistingColumn, ExistingTable } from './catalog/existing-table';
import type { ColumnDefinition, IndexDefinition, TableDefinition } from './table-definition';

/** How a table in the database differs from the one that the classes need. */
export interface TableDifferences {
  readonly missingColumns: ColumnDefinition[];
  readonly missingIndexes: IndexDefinition[];
  /** Columns that no property uses. */
  readonly extraColumns: ExistingColumn[];
  /** Required properties whose columns allow null. */
  readonly looseColumns: ColumnDefinition[];
  /** Sentences about columns that cannot hold their properties' values at all. */
  readonly wrongTypes: string[];
  /** Sentences about columns and indexes that refuse some values which validation allows. */
  readonly tooStrict: string[];
}

const TEXT = 'char|text|clob|enum';
const WHOLE = 'int|serial|numeric|decimal';

/** The column types that can serve each property type. It is generous, for the sake of legacy schemas. */
const SUITABLE: Record<LogicalType, RegExp> = {
  string: new RegExp(`${TEXT}|uuid`),
  text: new RegExp(TEXT),
  uuid: new RegExp(`${TEXT}|uuid`),
  json: new RegExp(`${TEXT}|json`),
  int: new RegExp(`${WHOLE}|year`),
  bigint: new RegExp(WHOLE),
  float: /double|float|real|numeric|decimal/,
  decimal: /numeric|decimal|double|float|real/,
  boolean: /bool|bit|int|numeric/,
  datetime: /time/,
  date: /date|timestamp/,
  binary: /blob|bytea|binary/,
};

export function compareTable(wanted: TableDefinition, actual: ExistingTable, dialect: Dialect): TableDifferences {
  // Only PostgreSQL tells the cases of a quoted name apart.
  const fold = (name: string): string => (dialect.name === 'postgres' ? name : name.toLowerCase());
  const columns = new Map(actual.columns.map((column) => [fold(column.name), column]));
  const differences: Omit<TableDifferences, 'extraColumns'> = {
    missingColumns: [],
    missingIndexes: [],
    looseColumns: [],
    wrongTypes: [],
    tooStrict: [],
  };

  for (const column of wanted.columns) {
    const found = columns.get(fold(column.name));
    const name = `${wanted.name}.${column.name}`;
    columns.delete(fold(column.name));

    const wrongType = found && wrongTypeOf(name, found.type, column, dialect);
    if (!found) differences.missingColumns.push(column);
    else if (wrongType) differences.wrongTypes.push(wrongType);
    else {
      const limit = limitOf(found, column, dialect);
      if (limit) differences.tooStrict.push(`${name} ${limit}.`);
      if (found.nullable && !column.nullable && !found.primary) differences.looseColumns.push(column);
    }
  }

  const keyOf = (names: readonly string[]): string => names.map(fold).sort().join(', ');
  const primaryKey = actual.columns.filter(({ primary }) => primary).map(({ name }) => name);
  const uniques = actual.indexes.filter(({ unique }) => unique).map(({ columns }) => columns);
  const whole = actual.indexes.filter(({ partial }) => !partial);
  const uniqueKeys = [primaryKey, ...whole.filter(({ unique }) => unique).map(({ columns }) => columns)];
  const allKeys = [primaryKey, ...whole.map(({ columns }) => columns)];

  for (const index of wanted.indexes) {
    const present = (index.unique ? uniqueKeys : allKeys).some((names) => keyOf(names) === keyOf(index.columns));
    if (!present) differences.missingIndexes.push(index);
  }

  for (const columnNames of uniques) {
    if (wanted.indexes.some(({ unique, columns }) => unique && keyOf(columns) === keyOf(columnNames))) continue;
    differences.tooStrict.push(`${wanted.name} has a unique index on ${keyOf(columnNames)} that no property asks for.`);
  }

  return { ...differences, extraColumns: [...columns.values()] };
}

/** A value that a column of this type accepts, and that means nothing. */
export function neutralValue({ type }: ExistingColumn): string | undefined {
  if (/time|date/.test(type)) return '1970-01-01';
  if (/char|text|blob|bytea/.test(type)) return '';
  return /int|numeric|decimal|double|float|real|bool|json/.test(type) ? '0' : undefined;
}

/** A sentence, if a column of this native type cannot hold the property's values at all. */
export function wrongTypeOf(
  subject: string,
  type: string,
  column: ColumnDefinition,
  dialect: Dialect,
): string | undefined {
  return suits(type, column, dialect) ? undefined : `${subject} is ${type}, not ${column.type}.`;
}

function suits(type: string, column: ColumnDefinition, dialect: Dialect): boolean {
  if (SUITABLE[column.type].test(type) || type === dialect.columnType(column).type) return true;

  // SQLite has no date types of its own, and lets a column have no type at all.
  return dialect.name === 'sqlite' && (type === '' || (column.type.startsWith('date') && /text|char/.test(type)));
}

function limitOf(found: ExistingColumn, column: ColumnDefinition, dialect: Dialect): string | undefined {
  if (column.nullable && !found.nullable) return 'is required, though its property is not';

  const length = /char/.test(found.type) ? found.length : 0;
  const wantedLength = column.type === 'text' ? Infinity : (column.length ?? 0);
  if (length && length < wantedLength) return `holds only ${length} characters`;
  if (dialect.name === 'sqlite') return undefined;

  if (column.type === 'bigint' && /^(?:tiny|small|medium)?int/.test(found.type)) return `is only ${found.type}`;

  const { precision, scale = 0 } = found;
  const digits = (column.precision ?? 0) - (column.scale ?? 0);
  const narrower = precision != null && (scale < (column.scale ?? 0) || precision - scale < digits);
  return column.type === 'decimal' && narrower ? `is only ${found.type}(${precision}, ${scale})` : undefined;
}
