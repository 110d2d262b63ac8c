import type { ColumnDefinition, ForeignKeyDefinition, IndexDefinition } from '../../schema/table-definition';
import type { DialectName } from '../../sql/dialects/dialect';
import type { MigrationSql } from './migration';

/** A change of one table, as plain data. `fill` is a value of the column's type, for rows that have none. */
export type SchemaOperation = { readonly table: string } & (
  | {
      readonly kind: 'createTable';
      readonly columns: readonly ColumnDefinition[];
      readonly primaryKey: readonly string[];
    }
  | { readonly kind: 'dropTable' }
  | { readonly kind: 'forgetTable' }
  | { readonly kind: 'renameTable'; readonly to: string }
  | { readonly kind: 'addColumn'; readonly column: ColumnDefinition; readonly fill?: unknown }
  | { readonly kind: 'dropColumn'; readonly name: string }
  | { readonly kind: 'renameColumn'; readonly name: string; readonly to: string }
  | { readonly kind: 'changeColumn'; readonly column: ColumnDefinition; readonly fill?: unknown }
  | { readonly kind: 'setPrimaryKey'; readonly columns: readonly string[] }
  | { readonly kind: 'addIndex'; readonly index: IndexDefinition }
  | { readonly kind: 'dropIndex'; readonly name: string }
  | { readonly kind: 'addForeignKey'; readonly key: ForeignKeyDefinition }
  | { readonly kind: 'dropForeignKey'; readonly name: string }
);

/** The user's own SQL or code, which is taken to leave the schema as it is. */
export type DataOperation =
  | { readonly kind: 'sql'; readonly sql: Partial<Record<DialectName, string>>; readonly values: readonly unknown[] }
  | { readonly kind: 'run'; readonly work: (sql: MigrationSql) => Promise<unknown> };

export type Operation = SchemaOperation | DataOperation;

export type OperationOf<Kind extends Operation['kind']> = Extract<Operation, { kind: Kind }>;

export function isDataOperation(operation: Operation): operation is DataOperation {
  return operation.kind === 'sql' || operation.kind === 'run';
}

/** As in `add the column album.year`. */
export function describeOperation(operation: Operation): string {
  if (isDataOperation(operation)) return operation.kind === 'sql' ? 'run SQL' : 'run code';

  const { table } = operation;
  switch (operation.kind) {
    case 'createTable':
      return `create the table ${table}`;
    case 'dropTable':
      return `drop the table ${table}`;
    case 'forgetTable':
      return `leave the table ${table} alone`;
    case 'renameTable':
      return `rename the table ${table} to ${operation.to}`;
    case 'addColumn':
      return `add the column ${table}.${operation.column.name}`;
    case 'dropColumn':
      return `drop the column ${table}.${operation.name}`;
    case 'renameColumn':
      return `rename the column ${table}.${operation.name} to ${operation.to}`;
    case 'changeColumn': {
      const { column } = operation;
      return `change ${table}.${column.name} to ${column.nullable ? 'nullable' : 'required'} ${describeType(column)}`;
    }
    case 'setPrimaryKey':
      return `set the primary key of ${table} to (${operation.columns.join(', ')})`;
    case 'addIndex':
      return `add the ${operation.index.unique ? 'unique ' : ''}index ${operation.index.name}`;
    case 'dropIndex':
      return `drop the index ${operation.name}`;
    case 'addForeignKey':
      return `add the foreign key ${operation.key.name}`;
    case 'dropForeignKey':
      return `drop the foreign key ${operation.name}`;
  }
}

/** As in `string(120)`. It is equal for two columns that hold the same values. */
export function describeType({ type, length, precision, scale }: ColumnDefinition): string {
  if (type === 'string') return `string(${length})`;
  return type === 'decimal' ? `decimal(${precision}, ${scale})` : type;
}
