import { createHash } from 'node:crypto';
import type { MaybePromise, Row } from '../connection/statement';
import type { Table } from '../model/columns';
import type { EntityModel } from '../model/entity-model';
import type { Orm } from '../orm';
import { idValues } from '../persistence/ids';
import type { Bound } from '../sql/statement-cache';
import type { CacheStore } from './cache-store';

const EVERYTHING = '*';

// A query depends on its tables. An entity depends on its own row, and on writes that do not say which rows they touch.
const tableRegion = ({ name }: Table): string => `table ${name}`;
const unknownRowsRegion = ({ name }: Table): string => `rows ${name}`;
const rowRegion = ({ root }: EntityModel, key: readonly unknown[]): string => `row ${root.table.name} ${textOf(key)}`;

const caches = new WeakMap<Orm, RowCache>();

/** The entity cache and the query cache. Both keep rows, so that no two sessions ever share an object. */
export class RowCache {
  private constructor(
    private readonly orm: Orm,
    private readonly store: CacheStore,
  ) {}

  static start(orm: Orm, store: CacheStore): void {
    const cache = new RowCache(orm, store);
    caches.set(orm, cache);
    orm.onWrite((tables, model, id) => cache.rowWritten(tables, model, id));
  }

  static of(orm: Orm): RowCache {
    return caches.get(orm)!;
  }

  /** A transaction that has written must see its own changes, and nobody else may. Nor may an old snapshot be kept. */
  get usable(): boolean {
    const transaction = this.orm.transaction();
    return !transaction || (!transaction.hasWritten && !transaction.readsSnapshot);
  }

  async query({ statement, values }: Bound): Promise<readonly Row[]> {
    // The versions are read first, so rows from before a commit are kept under a key that nobody asks for again.
    const versions = await this.store.versions([EVERYTHING, ...statement.tables.map(tableRegion)]);
    const key = createHash('sha256')
      .update(textOf([versions, statement.sql, values]))
      .digest('base64');

    const cached = await this.store.get(key);
    if (cached) return cached;

    const rows = await this.orm.database.query(statement.sql, values);
    if (this.usable) await this.store.set(key, rows);
    return rows;
  }

  /** The rows of these ids, in no order. `select` is asked for those that are not cached. */
  async entities(
    model: EntityModel,
    ids: readonly unknown[],
    select: (ids: unknown[]) => MaybePromise<Row[]>,
  ): Promise<Row[]> {
    const shared = [EVERYTHING, ...[model.table, ...model.joinedTables].map(unknownRowsRegion)];
    const regions = ids.map((id) => rowRegion(model, idValues(model, id)));
    const versions = await this.store.versions([...shared, ...regions]);

    const prefix = `${model.name} ${model.selection.map(({ name }) => name)} ${versions.slice(0, shared.length)}`;
    const keys = new Map(
      regions.map((region, index) => [region, `${prefix} ${versions[shared.length + index]} ${region}`]),
    );
    const cached = await Promise.all(regions.map((region) => this.store.get(keys.get(region)!)));

    const missing = ids.filter((_id, index) => !cached[index]);
    const fresh = missing.length > 0 ? await select(missing) : [];

    for (const row of this.usable ? fresh : []) {
      const key = keys.get(rowRegion(model, keyOfRow(model, row)));
      if (key !== undefined) await this.store.set(key, [row]);
    }
    return [...cached.flatMap((rows) => rows ?? []), ...fresh];
  }

  /** After a write to unknown rows of these tables, or of any table. */
  tablesWritten(tables?: readonly Table[]): MaybePromise<void> {
    return this.renew(tables ? [...tables.map(tableRegion), ...tables.map(unknownRowsRegion)] : [EVERYTHING]);
  }

  private rowWritten(tables: readonly Table[], model: EntityModel | undefined, id: unknown): MaybePromise<void> {
    if (!model || id === undefined) return this.tablesWritten(tables);

    const regions = tables.map(tableRegion);
    if (isCached(model)) regions.push(rowRegion(model, idValues(model, id)));
    return this.renew(regions);
  }

  /** Until the commit, others still read the old rows, so the cache is right as it is. */
  private renew(regions: string[]): MaybePromise<void> {
    const transaction = this.orm.transaction();
    return transaction
      ? transaction.afterCommit(() => this.store.renew(regions), { first: true })
      : this.store.renew(regions);
  }
}

export function isCached(model: EntityModel): boolean {
  return model.root.mapping.cache === true;
}

function keyOfRow({ root, selection }: EntityModel, row: Row): unknown[] {
  return root.table.primaryKey.map((column) =>
    column.codec.encode(column.codec.decode(row[selection.indexOf(column)])),
  );
}

function textOf(values: readonly unknown[]): string {
  return JSON.stringify(values, (_key, value: unknown) =>
    typeof value === 'bigint' ? { bigint: String(value) } : value,
  );
}
