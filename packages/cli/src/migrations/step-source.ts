import type { ColumnDefinition, SchemaOperation } from '@sangreal/orm';
import type { Decimal, LogicalType } from '@sangreal/validation';

/** Defaults that are written as text, which keeps them exact and needs no import. */
const AS_TEXT: Partial<Record<LogicalType, (value: never) => string>> = {
  bigint: String,
  decimal: (value: Decimal) => value.toFixed(),
  datetime: (value: Date) => value.toISOString(),
};

/** The lines of TypeScript that note these steps, with an empty one around each new table. */
export function linesOf(operations: readonly SchemaOperation[]): string[] {
  return operations.flatMap((operation, index) => {
    const standsApart = index > 0 && [operation, operations[index - 1]].some((step) => step?.kind === 'createTable');
    const call = `db.${operation.kind}(${[literal(operation.table), ...argumentsOf(operation)].join(', ')});`;
    return [...(standsApart ? [''] : []), ...call.split('\n')];
  });
}

function argumentsOf(operation: SchemaOperation): string[] {
  switch (operation.kind) {
    case 'createTable': {
      const { columns, primaryKey } = operation;
      const lines = columns.map((column) => `  ${keyOf(column.name)}: ${columnSource(column)},\n`);
      const isImplied = primaryKey.length === 0 || columns.some(({ identity }) => identity);
      return [`{\n${lines.join('')}}`, ...(isImplied ? [] : [literal({ primaryKey })])];
    }
    case 'dropTable':
    case 'forgetTable':
      return [];
    case 'renameTable':
      return [literal(operation.to)];
    case 'addColumn':
    case 'changeColumn': {
      const { column, fill } = operation;
      const options = fill === undefined ? [] : [`{ default: ${valueSource(column.type, fill)} }`];
      return [literal(column.name), columnSource(column), ...options];
    }
    case 'renameColumn':
      return [operation.name, operation.to].map(literal);
    case 'setPrimaryKey':
      return [literal(operation.columns)];
    case 'addIndex': {
      const { name, columns, unique } = operation.index;
      return [name, columns, ...(unique ? [{ unique }] : [])].map(literal);
    }
    case 'addForeignKey': {
      const { name, column, referencedTable, referencedColumn } = operation.key;
      return [name, { column, references: `${referencedTable}.${referencedColumn}` }].map(literal);
    }
    default:
      return [literal(operation.name)];
  }
}

function columnSource({ type, length, precision, scale, nullable, identity }: ColumnDefinition): string {
  return literal({
    type,
    ...(type === 'string' && { length }),
    ...(type === 'decimal' && { precision, scale }),
    ...(nullable && { nullable }),
    ...(identity && { identity }),
  });
}

function valueSource(type: LogicalType, value: unknown): string {
  if (type === 'binary') return `Buffer.from('${(value as Buffer).toString('base64')}', 'base64')`;
  return literal(AS_TEXT[type]?.(value as never) ?? value);
}

function keyOf(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : literal(name);
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'string' && !/['"]/.test(value)) return `'${JSON.stringify(value).slice(1, -1)}'`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);

  const entries = Object.entries(value).map(([key, entry]) => `${keyOf(key)}: ${literal(entry)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}
