import { types } from 'node:util';
import type { SqlDatabase } from '@sangreal/runtime';
import { isSameValue } from '../stores/guarded-store';
import { tryEntry, typesFor, type Entry } from '../values/entry';
import { isPropertyType } from '../values/property-type';
import { fromEntity, identityOf, TEXT_ID_MARK, type Entity } from './entity';
import { decodeValue, encodeValue, valueSql, type Layout } from './layout';
import { chunksOf, combine, inList, type Condition } from './lists';

/** An entry, with the row that holds it. */
export interface EntryRow extends Entry {
  readonly id: bigint;
  readonly entity: Entity;
}

export interface ReadOptions {
  keys?: readonly string[] | undefined;
  /** With false, each `stored` is null. */
  values?: boolean;
  /** Keeps other writers from the entries until the transaction ends. It needs `values: false`. */
  lock?: boolean;
}

/** Reads entries with their values, in one query. An older table may ignore case, so names are compared again here. */
export class EntryReader {
  private readonly selectEntries: string;
  private readonly selectValues: string;

  constructor(
    private readonly database: SqlDatabase,
    private readonly layout: Layout,
  ) {
    const { table, id, entityName, entityId, key, type, values } = layout;
    const columns = [id, entityName, entityId, key, type].map((column) => `e.${column}`);
    const valueColumns = values.map((value, index) => valueSql(value, `v${index}`));

    this.selectEntries = `SELECT ${columns.join(', ')} FROM ${table} e`;
    this.selectValues = `SELECT ${[...columns, ...valueColumns].join(', ')} FROM ${table} e ${this.joins('e', 'v')}`;
  }

  /** The rows of these entities, the repeated ones too. */
  async rowsOf(entities: readonly Entity[], options: ReadOptions = {}): Promise<EntryRow[]> {
    const wanted = new Map(entities.map((entity) => [identityOf(entity), entity]));
    const keys = options.keys && new Set(options.keys);
    const found: EntryRow[][] = [];

    for (const some of chunksOf([...wanted.values()])) {
      const asked = new Set(some.map(identityOf));
      for (const someKeys of keys ? chunksOf([...keys]) : [undefined]) {
        const conditions = [
          inList(`e.${this.layout.entityName}`, [...new Set(some.map(({ name }) => name))]),
          inList(
            `e.${this.layout.entityId}`,
            [...new Set(some.map(({ id }) => id))].map((id) => this.database.encode('bigint', id)),
          ),
          ...(someKeys ? [inList(`e.${this.layout.key}`, someKeys)] : []),
        ];
        const rows = await this.select(combine('AND', conditions), options);
        found.push(rows.filter(({ entity, key }) => asked.has(identityOf(entity)) && (keys?.has(key) ?? true)));
      }
    }
    return found.flat();
  }

  /** The entries of every entity, or of those with one name. */
  async everything(entityName?: string): Promise<EntryRow[]> {
    if (entityName === undefined) return newest(await this.select({ sql: '1 = 1', values: [] }));
    return newest(await this.select(this.named('e', [entityName]))).filter((row) => isOf(row, [entityName]));
  }

  /** The entries under a key, in all entities of these names; with a value, only those that hold it. */
  async find(names: readonly string[], key: string, ...value: [] | [unknown]): Promise<EntryRow[]> {
    const { table, entityId } = this.layout;
    const under = (alias: string): Condition =>
      combine('AND', [{ sql: `${alias}.${this.layout.key} = ?`, values: [key] }, this.named(alias, names)]);

    // The match may be in a repeated row that no longer counts, so all the rows of such an entity are read.
    const conditions = [under('e')];
    const holding = value.length > 0 && this.holding(key, value[0]);
    if (holding) {
      const { sql, values } = combine('AND', [under('m'), holding]);
      conditions.push({
        sql: `e.${entityId} IN (SELECT m.${entityId} FROM ${table} m ${this.joins('m', 'w')} WHERE ${sql})`,
        values,
      });
    }

    const rows = newest(await this.select(combine('AND', conditions), { values: value.length > 0 }));
    const holds = (row: EntryRow): boolean => typesFor(value[0]).includes(row.type) && isSameValue(row, value[0]);
    return rows.filter((row) => row.key === key && isOf(row, names) && (value.length === 0 || holds(row)));
  }

  private async select(where: Condition, { values = true, lock = false }: ReadOptions = {}): Promise<EntryRow[]> {
    const { database, layout } = this;
    // SQLite has one writer at a time anyway.
    const locking = lock && database.dialect !== 'sqlite' ? ` ORDER BY e.${layout.key} FOR UPDATE` : '';
    const rows = await database.query(
      `${values ? this.selectValues : this.selectEntries} WHERE ${where.sql}${locking}`,
      where.values,
    );

    return rows.flatMap(([id, name, entityId, key, code, ...raw]): EntryRow[] => {
      const type = Number(code);
      if (!isPropertyType(type) || name === null || entityId === null || key === null) return [];

      const index = layout.values.findIndex(({ types }) => types.includes(type));
      const table = layout.values[index];
      const stored = values && table ? decodeValue(database, table, type, raw[index]) : null;
      const entity = { name: String(name), id: database.decode('bigint', entityId) as bigint };
      return [{ id: database.decode('bigint', id) as bigint, entity, key: String(key), type, stored }];
    });
  }

  private joins(entry: string, prefix: string): string {
    const { id, type, values } = this.layout;
    const joins = values.map((value, index) => {
      const on = `${prefix}${index}.${value.id} = ${entry}.${id} AND ${entry}.${type} IN (${value.types.join(', ')})`;
      return `LEFT JOIN ${value.table} ${prefix}${index} ON ${on}`;
    });
    return joins.join(' ');
  }

  private named(alias: string, names: readonly string[]): Condition {
    const column = `${alias}.${this.layout.entityName}`;
    const withTextIds = names.map((name) => ({
      sql: `${column} LIKE ? ESCAPE '!'`,
      values: [`${name.replace(/[!%_]/g, '!$&')}${TEXT_ID_MARK}%`],
    }));
    return combine('OR', [inList(column, names), ...withTextIds]);
  }

  /** Nothing for null and documents, which SQL cannot compare: equal JSON may differ in its text. */
  private holding(key: string, value: unknown): Condition | undefined {
    if (typeof value === 'object' && !types.isDate(value)) return undefined;

    const tests = this.layout.values.flatMap((table, index) => {
      const candidates = typesFor(value).filter((type) => table.types.includes(type));
      const entry = candidates.map((type) => tryEntry(key, type, value)).find((candidate) => candidate);
      return entry
        ? [{ sql: `${valueSql(table, `w${index}`)} = ?`, values: [encodeValue(this.database, table, entry)] }]
        : [];
    });
    return tests.length > 0 ? combine('OR', tests) : undefined;
  }
}

/** Where rows repeat an entity and key, the highest id counts. */
export function newest(rows: readonly EntryRow[]): EntryRow[] {
  const latest = new Map<string, EntryRow>();
  for (const row of rows) {
    const identity = `${identityOf(row.entity)}\0${row.key}`;
    if ((latest.get(identity)?.id ?? row.id) <= row.id) latest.set(identity, row);
  }
  return [...latest.values()];
}

function isOf({ entity }: EntryRow, names: readonly string[]): boolean {
  return names.includes(entity.name) || names.includes(fromEntity(entity).entityName);
}
