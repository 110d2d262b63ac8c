import { SangrealError, type Logger } from '@sangreal/core';
import type { Connection } from '../connection/connection';
import type { Database } from '../connection/database';
import { codedError } from '../connection/database-error';
import type { DbCreate } from '../connection/settings';
import type { Dialect, DialectName } from '../sql/dialects/dialect';
import { AdditiveUpdate, type Leftover } from './additive-update';
import type { ExistingTable } from './catalog/existing-table';
import { readTables } from './catalog/read-tables';
import { compareTable } from './compare';
import { withSchemaLock } from './schema-lock';
import { SchemaSession } from './schema-session';
import { fingerprintOf, type TableDefinition } from './table-definition';

/** Lets tables be dropped in any order, and then ends that. */
const KEY_CHECKS: Record<DialectName, { off?: string; on?: string; cascade?: string }> = {
  sqlite: { off: 'PRAGMA foreign_keys = OFF', on: 'PRAGMA foreign_keys = ON' },
  postgres: { cascade: ' CASCADE' },
  mariadb: { off: 'SET foreign_key_checks = 0', on: 'SET foreign_key_checks = 1' },
};

/** What `update` last saw of each table, so that a reload looks only at those whose classes changed. */
const updated = new WeakMap<Connection, Map<string, { fingerprint: string; leftovers: readonly Leftover[] }>>();

/** The tables that one application needs, and what each `dbCreate` mode does about them. */
export class Schema {
  private readonly dialect: Dialect;
  private readonly log: Logger;

  constructor(
    readonly tables: readonly TableDefinition[],
    private readonly database: Database,
  ) {
    this.dialect = database.connection.driver.dialect;
    this.log = database.log;
  }

  async apply(mode: DbCreate): Promise<void> {
    if (mode === 'none' || this.tables.length === 0) return;
    if (mode === 'validate') return this.validate();

    if (mode !== 'update') await this.drop();
    await this.update();
  }

  /** Drops the tables of the domain classes, and no others. */
  async drop(): Promise<void> {
    const { off, on, cascade = '' } = KEY_CHECKS[this.dialect.name];
    updated.delete(this.database.connection);

    await this.withSession(async (session) => {
      // PostgreSQL would look for a missing table along its search path, and drop another schema's.
      const own = this.dialect.name === 'postgres' ? new Set(await session.tableNames()) : undefined;

      if (off) await session.command(off);
      try {
        for (const { name } of this.managed) {
          if (!own || own.has(name)) await session.command(`DROP TABLE IF EXISTS ${session.quote(name)}${cascade}`);
        }
      } finally {
        if (on) await session.command(on);
      }
    });
  }

  /** The required columns of a table that `update` found without a property. */
  leftoversOf(table: string): readonly Leftover[] {
    return updated.get(this.database.connection)?.get(table)?.leftovers ?? [];
  }

  /** Those of these tables that exist, as the database has them. */
  findTables(names: readonly string[]): Promise<Map<string, ExistingTable>> {
    return this.withSession((session) => readTables(session, names));
  }

  private get managed(): TableDefinition[] {
    return this.tables.filter(({ managed }) => managed);
  }

  private async update(): Promise<void> {
    const { connection } = this.database;
    const known = updated.get(connection) ?? new Map();
    const changed = this.managed.filter((table) => known.get(table.name)?.fingerprint !== fingerprintOf(table));
    if (changed.length === 0) return;

    const { added, leftAlone, leftovers, isNew } = await this.withLockedSession(async (session) => {
      const update = new AdditiveUpdate(session);
      const existing = await this.inTransaction(session, async () => {
        const found = await readTables(session, namesOf(changed));
        await update.run(changed, found);
        return found;
      });
      return { ...update, isNew: existing.size === 0 };
    });

    for (const table of changed) {
      known.set(table.name, { fingerprint: fingerprintOf(table), leftovers: leftovers.get(table.name) ?? [] });
    }
    updated.set(connection, known);

    if (added.length > 0) this.log[isNew ? 'debug' : 'info'](`Added ${added.join(', ')}.`);
    if (leftAlone.length > 0) {
      this.log.warn(
        `dbCreate "update" only adds, so it left these alone. A migration can change them.${list(leftAlone)}`,
      );
    }
  }

  private async validate(): Promise<void> {
    const existing = await this.findTables(namesOf(this.tables));
    const problems: string[] = [];
    const doubts: string[] = [];

    for (const table of this.tables) {
      const actual = existing.get(table.name);
      if (!actual) {
        problems.push(`The table ${table.name} is missing.`);
        continue;
      }

      if (table.keepExisting) continue;

      const { missingColumns, wrongTypes, tooStrict } = compareTable(table, actual, this.dialect);
      problems.push(...missingColumns.map(({ name }) => `The column ${table.name}.${name} is missing.`), ...wrongTypes);
      if (table.managed) doubts.push(...tooStrict);
    }

    if (doubts.length > 0) this.log.warn(`The database will refuse some values that are valid.${list(doubts)}`);
    if (problems.length > 0) {
      throw new SangrealError('E_SCHEMA_MISMATCH', `The database does not fit the domain classes.${list(problems)}\n`, {
        hint: 'Migrate it, or set dbCreate to "update".',
      });
    }
  }

  // MariaDB commits each change of the schema by itself; the others can take a failed update back.
  private async inTransaction<T>(session: SchemaSession, work: () => Promise<T>): Promise<T> {
    try {
      return await (this.dialect.name === 'mariadb' ? work() : session.transaction(work));
    } finally {
      session.connection.pool.forgetStatements();
    }
  }

  // Two instances that start at once would both add what is missing. On SQLite the transaction keeps them apart.
  private withLockedSession<T>(work: (session: SchemaSession) => Promise<T>): Promise<T> {
    if (this.dialect.name === 'sqlite') return this.withSession(work);

    const say = (sentence: string): void => this.log.info(sentence);
    return this.withSession((session) => withSchemaLock(session.connection, session.link, say, () => work(session)));
  }

  private withSession<T>(work: (session: SchemaSession) => Promise<T>): Promise<T> {
    const { database } = this;
    return SchemaSession.open(database, work, database.transaction()).catch(
      (error: { driverError?: unknown; query?: string }) => {
        throw error.driverError ? codedError(error.driverError, error.query) : error;
      },
    );
  }
}

function namesOf(tables: readonly TableDefinition[]): string[] {
  return tables.map(({ name }) => name);
}

function list(sentences: readonly string[]): string {
  return sentences.map((sentence) => `\n  - ${sentence}`).join('');
}
