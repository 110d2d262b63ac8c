import { requireOptional } from '@sangreal/core';
import type pg from 'pg';
import { readInstant } from '../../sql/dialects/codecs';
import { postgres } from '../../sql/dialects/postgres';
import { isConnectionLoss } from '../database-error';
import type { DataSourceSettings } from '../settings';
import type { StatementResult } from '../statement';
import type { Driver, Link } from './pool';
import { ServerPool } from './server-pool';
import type { Probe } from './watchdog';

// Each connection keeps its named statements until it closes.
const MOST_NAMED_STATEMENTS = 500;
const LONGEST_NAMED_STATEMENT = 20_000;
const PLAN_OUTDATED = '0A000';

const asText = (text: string): string => text;

// By the type's OID.
// The driver would read days and timestamps in the machine's zone, parse JSON, and give a count as text.
const PARSERS = new Map<number, (text: string) => unknown>([
  [20, (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text))],
  [114, asText],
  [3802, asText],
  [1082, asText],
  [1114, readInstant],
]);

class PostgresPool extends ServerPool {
  private readonly names = new Map<string, string>();
  private named = 0;

  constructor(
    private readonly pool: pg.Pool,
    private readonly types: pg.CustomTypesConfig,
    private readonly Client: typeof pg.Client,
    settings: DataSourceSettings,
  ) {
    super(settings);
  }

  forgetStatements(): void {
    this.names.clear();
  }

  protected probe(): Probe {
    const client = new this.Client(this.pool.options).on('error', () => undefined);
    const answered = client.connect().then(
      () => true,
      (error: pg.DatabaseError) => error.severity !== undefined,
    );

    void answered.then(() => client.end()).catch(() => undefined);
    return { answered, cancel: () => this.cut(client) };
  }

  protected cut(native: unknown): void {
    (native as pg.Client).connection.stream.destroy();
  }

  protected async connect(): Promise<Link> {
    const client = await this.pool.connect();
    let lost = false;

    // The driver's own promise has a callback that V8 puts in the old heap, where it would keep the whole request.
    const send = (query: pg.QueryConfig | pg.QueryArrayConfig): Promise<pg.QueryResult> =>
      new Promise((resolve, reject) => {
        client.query(query, (error: Error | null, result) => {
          if (!error) return resolve(result);

          lost ||= isConnectionLoss(error);
          if ((error as pg.DatabaseError).code === PLAN_OUTDATED) this.forgetStatements();
          reject(error);
        });
      });

    return {
      native: client,
      run: (text, values) =>
        send({ text, values: values as unknown[], name: this.nameOf(text), rowMode: 'array', types: this.types }).then(
          toResult,
        ),
      command: (text) => send({ text }),
      damageOf: () => (lost ? 'transaction' : 'savepoint'),
      release: (broken = false) => client.release(broken || lost),
    };
  }

  protected async setUp(link: Link): Promise<unknown> {
    // Unheard, the error of a connection that is cut while it is held would end the process.
    (link.native as pg.PoolClient).on('error', () => undefined);
    return link.command(`SET TIME ZONE 'UTC'; SET DateStyle = ISO; SET lock_timeout = ${this.settings.lockTimeout}`);
  }

  private nameOf(sql: string): string | undefined {
    if (sql.length > LONGEST_NAMED_STATEMENT) return undefined;
    if (!this.names.has(sql) && this.names.size < MOST_NAMED_STATEMENTS) this.names.set(sql, `s${this.named++}`);
    return this.names.get(sql);
  }
}

function toResult({ rows, fields, rowCount, command }: pg.QueryArrayResult): StatementResult {
  return { rows, columns: fields.map(({ name }) => name), affected: command === 'SELECT' ? 0 : (rowCount ?? 0) };
}

const SERVER_FACTS =
  "SELECT split_part(current_setting('server_version'), ' ', 1) AS version, " +
  'current_database() AS database, current_schema() AS schema';

export const postgresDriver: Driver<typeof pg> = {
  dialect: postgres,

  load: (root) => requireOptional('pg', { root, neededFor: 'PostgreSQL' }),

  async open(library, url, settings) {
    const pool = new library.Pool({
      connectionString: url,
      max: settings.pool.max,
      // A little later than our own limit, whose error says more.
      connectionTimeoutMillis: settings.pool.timeout + 1000,
      ...settings.driverOptions,
    });
    // The pool drops an idle connection that fails. Unheard, its error would end the process.
    pool.on('error', () => undefined);

    const [facts] = (await pool.query<{ schema: string }>(SERVER_FACTS)).rows;
    const getTypeParser = (oid: number): unknown => PARSERS.get(oid) ?? library.types.getTypeParser(oid);

    return {
      pool: new PostgresPool(pool, { getTypeParser } as pg.CustomTypesConfig, library.Client, settings),
      forTypeorm: {
        options: { type: 'postgres', url, driver: library },
        driverState: { ...facts, master: pool, searchSchema: facts?.schema, isGeneratedColumnsSupported: true },
      },
      close: () => pool.end(),
    };
  },

  begin: (isolation, readOnly) => [
    `BEGIN${isolation ? ` ISOLATION LEVEL ${isolation}` : ''}${readOnly ? ' READ ONLY' : ''}`,
  ],
};
