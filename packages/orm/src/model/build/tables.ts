import { createHash } from 'node:crypto';
import type { Dialect } from '../../sql/dialects/dialect';
import type { Column, Index, Table } from '../columns';
import type { EntityModel } from '../entity-model';
import { invalidMapping } from './mapping-errors';

// PostgreSQL would cut a longer name short without a word.
const LONGEST_NAME = 63;

export type ColumnSpec = Omit<Column, 'table' | 'codec'>;

/** The tables of an application while they are being worked out. It refuses two uses of one name. */
export class Tables {
  private readonly byName = new Map<string, { readonly table: Table; readonly subject: string }>();
  private readonly users = new Map<Column, { readonly subject: string; readonly model?: EntityModel | undefined }[]>();
  private readonly keyNames = new Set<string>();

  constructor(private readonly dialect: Dialect) {}

  get all(): Table[] {
    return [...this.byName.values()].map(({ table }) => table);
  }

  create(subject: string, wanted: string, { entity, managed }: Pick<Table, 'entity' | 'managed'>): Table {
    const name = checkedName(subject, wanted);
    const rival = this.byName.get(name.toLowerCase());
    if (rival)
      throw invalidMapping(subject, `and ${rival.subject} both need the table "${name}".`, 'Rename one table.');

    const table: Table = { name, entity, managed, columns: [], primaryKey: [], indexes: [], foreignKeys: [] };
    this.byName.set(name.toLowerCase(), { table, subject });
    return table;
  }

  /** Classes of one hierarchy may share a column, as long as neither inherits from the other. */
  addColumn(subject: string, table: Table, spec: ColumnSpec, model?: EntityModel): Column {
    const column = { ...spec, name: checkedName(subject, spec.name), table, codec: this.dialect.codecs[spec.type] };
    if (column.formula !== undefined) return column;

    const existing = table.columns.find(({ name }) => name.toLowerCase() === column.name.toLowerCase());
    const users = (existing && this.users.get(existing)) ?? [];
    const alike = (['type', 'length', 'precision', 'scale'] as const).every((key) => existing?.[key] === column[key]);
    const rival = users.find((user) => !alike || !model || !user.model || user.model.family.includes(model));

    if (rival) {
      const problem = `and ${rival.subject} both need the column "${table.name}.${column.name}".`;
      throw invalidMapping(subject, problem, 'Give one of them another with the option "column".');
    }

    if (!existing) table.columns.push(column);
    this.users.set(existing ?? column, [...users, { subject, model }]);
    return existing ?? column;
  }

  /** Columns that are added under one `name` make one index. */
  addIndex(columns: Column[], options: { unique?: boolean; implied?: boolean; name?: string | undefined }): Index {
    const { unique = false, implied = false } = options;
    const { table } = columns[0] as Column;

    const named = table.indexes.find(({ name }) => name === options.name);
    named?.columns.push(...columns);

    const same = (index: Index): boolean =>
      index.unique === unique &&
      index.columns.length === columns.length &&
      index.columns.every((column) => columns.includes(column));
    const existing = named ?? (options.name ? undefined : table.indexes.find(same));
    if (existing) return existing;

    const name = options.name ? checkedName(table.name, options.name) : this.keyName(unique ? 'uk' : 'ix', columns);
    const index = { name, columns: [...columns], unique, implied };
    table.indexes.push(index);
    return index;
  }

  addForeignKey(subject: string, column: Column, references: Column): void {
    const existing = column.table.foreignKeys.find((key) => key.column === column);
    if (!existing) column.table.foreignKeys.push({ name: this.keyName('fk', [column]), column, references });
    else if (existing.references !== references) {
      throw invalidMapping(subject, `shares the column "${column.name}" with a reference to another table.`);
    }
  }

  /** Indexes a foreign key, unless another index already starts with it. */
  indexForeignKey(column: Column): void {
    const { primaryKey, indexes } = column.table;
    const served = primaryKey[0] === column || indexes.some(({ columns }) => columns[0] === column);
    if (!served) this.addIndex([column], { implied: true });
  }

  private keyName(prefix: string, columns: readonly Column[]): string {
    const parts = [prefix, columns[0]?.table.name, ...columns.map(({ name }) => name)];
    const plain = shortened(parts.join('_'));
    const name = this.keyNames.has(plain) ? shortened(`${plain}_${digestOf(parts.join(' '))}`) : plain;

    this.keyNames.add(name);
    return name;
  }
}

function checkedName(subject: string, name: string): string {
  if (/^[^"`'\\?.\0]+$/.test(name) && name.trim() === name) return shortened(name);
  throw invalidMapping(subject, `cannot use ${JSON.stringify(name)} as a name in the database.`, 'Write it unquoted.');
}

function shortened(name: string): string {
  if (Buffer.byteLength(name) <= LONGEST_NAME) return name;

  const digest = digestOf(name);
  const start = Buffer.from(name).toString('utf8', 0, LONGEST_NAME - digest.length - 1);
  return `${start.replace(/\uFFFD$/, '')}_${digest}`;
}

function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}
