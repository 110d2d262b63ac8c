import { SangrealError, type SqlDatabase } from '@sangreal/runtime';
import type { Change } from '../stores/store';
import type { Entry } from '../values/entry';
import { compareText } from '../values/text';
import type { Entity } from './entity';
import { newest, type EntryReader, type EntryRow } from './entry-reader';
import { decodeValue, encodeValue, valueSql, valueTableFor, type Layout, type ValueLayout } from './layout';
import { chunksOf, inList } from './lists';

const ATTEMPTS = 10;
const ROWS_PER_INSERT = 1000;
// Any number that is ours alone; this is "PROP" in ASCII.
const ADVISORY_LOCK = 0x50524f50;

/** Writes entries and their values together, in the current transaction or in one of their own. */
export class EntryWriter {
  constructor(
    private readonly database: SqlDatabase,
    private readonly layout: Layout,
    private readonly reader: EntryReader,
  ) {}

  write(entity: Entity, changes: readonly Change[], replace: boolean): Promise<Entry[]> {
    // Writers that lock in the same order do not deadlock.
    const sorted = changes.toSorted((a, b) => compareText(a.key, b.key));

    return this.atomically(async () => {
      if (replace) await this.deleteRows([entity], undefined);
      const rows = await this.claim(entity, sorted);

      const written: EntryRow[] = [];
      for (const change of sorted) {
        const row = rows.get(change.key) as EntryRow;
        const { stored } = await change.apply(change.readsValue ? await this.withValue(row) : row);
        written.push({ ...row, stored });
      }
      await this.storeValues(written);
      return written;
    });
  }

  remove(entities: readonly Entity[], key: string | undefined): Promise<void> {
    return this.atomically(() => this.deleteRows(entities, key));
  }

  private async atomically<T>(work: () => Promise<T>): Promise<T> {
    const isOutermost = !this.database.currentTransaction();

    for (let attempt = 1; ; attempt++) {
      try {
        return await this.database.atomically(async () => {
          await this.takeTurn();
          return work();
        });
      } catch (error) {
        // A deadlock has undone the caller's work too, so only a transaction of our own can run again.
        const { code } = error as SangrealError;
        const lostRace = code === 'E_UNIQUE_VIOLATION' || (code === 'E_TRANSACTION_CONFLICT' && isOutermost);
        if (!lostRace || attempt === ATTEMPTS) throw error;
      }
    }
  }

  /** Tables with no unique index or no generator cannot settle a race, so their writers go one at a time. */
  private async takeTurn(): Promise<void> {
    const { database, layout } = this;
    if (layout.isSelfGuarding) return;

    if (database.dialect === 'postgres') await database.query(`SELECT pg_advisory_xact_lock(${ADVISORY_LOCK})`);
    // MariaDB's named locks outlive the transaction, so the first row stands in for one.
    if (database.dialect === 'mariadb') {
      await database.query(`SELECT ${layout.id} FROM ${layout.table} ORDER BY ${layout.id} LIMIT 1 FOR UPDATE`);
    }
  }

  /** Gives each key's entry, locked, after making those that are missing. */
  private async claim(entity: Entity, changes: readonly Change[]): Promise<Map<string, EntryRow>> {
    const { dialect } = this.database;
    const isAlone = dialect === 'sqlite' || !this.layout.isSelfGuarding;
    // There an insert locks an entry that it meets, so inserting them all takes the locks in the order of the keys.
    const locksByInsert = !isAlone && dialect === 'mariadb';

    const read = async (lock: boolean): Promise<Map<string, EntryRow>> => {
      const rows = await this.reader.rowsOf([entity], { keys: changes.map(({ key }) => key), values: false, lock });
      return new Map(newest(rows).map((row) => [row.key, row]));
    };

    // Read before the keys are, so that two writers who both miss a key also clash on its id.
    const firstId = await this.nextId();
    // Among other writers, locking some entries before adding the rest would invite a deadlock.
    let rows = await read(isAlone);
    if (isAlone && rows.size === changes.length) return rows;

    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const entries: Entry[] = [];
      for (const change of changes) {
        const row = rows.get(change.key);
        if (!row || locksByInsert) entries.push(row ?? (await change.apply(undefined)));
      }
      await this.insertEntries(entity, entries, firstId);

      // An entry is still missing if it was removed meanwhile.
      rows = await read(true);
      if (rows.size === changes.length) return rows;
    }
    throw cannotAdd(changes.filter(({ key }) => !rows.has(key)));
  }

  /** Nothing where the database numbers the rows. Only PostgreSQL's generator would not follow ids of our own. */
  private async nextId(): Promise<bigint | undefined> {
    const { database, layout } = this;
    if (layout.isSelfGuarding || (layout.generatesIds && database.dialect === 'postgres')) return undefined;

    // A locking read sees the latest rows, whatever the transaction's snapshot.
    const latest = database.dialect === 'mariadb' ? ' FOR UPDATE' : '';
    const [row] = await database.query(
      `SELECT ${layout.id} FROM ${layout.table} ORDER BY ${layout.id} DESC LIMIT 1${latest}`,
    );
    return ((database.decode('bigint', row?.[0] ?? null) as bigint | null) ?? 0n) + 1n;
  }

  private async insertEntries(entity: Entity, entries: readonly Entry[], firstId: bigint | undefined): Promise<void> {
    const { database, layout } = this;
    const columns = [layout.entityName, layout.entityId, layout.key, layout.type];
    if (firstId !== undefined) columns.push(layout.id);

    const rows = entries.map(({ key, type }, index) => [
      ...[entity.name, database.encode('bigint', entity.id), key, type],
      ...(firstId === undefined ? [] : [database.encode('bigint', firstId + BigInt(index))]),
    ]);

    // The loser of a race waits for the winner, and then finds the winner's entry.
    const yielding =
      database.dialect === 'mariadb'
        ? ` ON DUPLICATE KEY UPDATE ${layout.id} = ${layout.id}`
        : ' ON CONFLICT DO NOTHING';
    await this.insert(layout.table, columns, rows, { suffix: layout.isSelfGuarding ? yielding : '' });
  }

  private async withValue(row: EntryRow): Promise<EntryRow> {
    const { database } = this;
    const table = valueTableFor(this.layout, row.type);
    const locking = database.dialect === 'sqlite' ? '' : ' FOR UPDATE';

    const sql = `SELECT ${valueSql(table, 'v')} FROM ${table.table} v WHERE v.${table.id} = ?${locking}`;
    const [found] = await database.query(sql, [database.encode('bigint', row.id)]);
    return { ...row, stored: decodeValue(database, table, row.type, found?.[0] ?? null) };
  }

  private async storeValues(rows: readonly EntryRow[]): Promise<void> {
    const { database, layout } = this;

    for (const table of new Set(rows.map(({ type }) => valueTableFor(layout, type)))) {
      const own = rows.filter(({ type }) => table.types.includes(type));
      const values = own.map((row) => [database.encode('bigint', row.id), encodeValue(database, table, row)]);

      await this.deleteByIds(table, own);
      const row = table.isLargeObject ? '(?, lo_from_bytea(0, ?))' : undefined;
      await this.insert(table.table, [table.id, table.value], values, { row });
    }
  }

  private async deleteRows(entities: readonly Entity[], key: string | undefined): Promise<void> {
    const keys = key === undefined ? undefined : [key];
    const rows = await this.reader.rowsOf(entities, { keys, values: false, lock: true });

    for (const table of this.layout.values) {
      await this.deleteByIds(
        table,
        rows.filter(({ type }) => table.types.includes(type)),
      );
    }
    await this.deleteByIds(this.layout, rows);
  }

  private async deleteByIds({ table, id }: Layout | ValueLayout, rows: readonly EntryRow[]): Promise<void> {
    for (const some of chunksOf(rows)) {
      const { sql, values } = inList(
        id,
        some.map((row) => this.database.encode('bigint', row.id)),
      );
      await this.database.execute(`DELETE FROM ${table} WHERE ${sql}`, values);
    }
  }

  private async insert(
    table: string,
    columns: readonly string[],
    rows: readonly unknown[][],
    { row = `(${columns.map(() => '?').join(', ')})`, suffix = '' }: { row?: string | undefined; suffix?: string },
  ): Promise<void> {
    for (const some of chunksOf(rows, ROWS_PER_INSERT)) {
      const sql = `INSERT INTO ${table} (${columns.join(', ')}) VALUES ${some.map(() => row).join(', ')}${suffix}`;
      await this.database.execute(sql, some.flat());
    }
  }
}

function cannotAdd([change]: readonly Change[]): SangrealError {
  return new SangrealError(
    'E_DUPLICATE_PROPERTY_KEY',
    `The table takes "${change?.key}" for a key that it already has.`,
    {
      hint: 'Its unique index may ignore case or accents.',
      fault: 'conflict',
    },
  );
}
