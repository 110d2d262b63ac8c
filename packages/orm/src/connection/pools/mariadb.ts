import type { Socket } from 'node:net';
import { requireOptional } from '@sangreal/core';
import type mysql from 'mysql2';
import { readInstant } from '../../sql/dialects/codecs';
import { mariadb } from '../../sql/dialects/mariadb';
import { isConnectionLoss } from '../database-error';
import { partsOfUrl } from '../database-url';
import type { DataSourceSettings } from '../settings';
import type { Row, StatementResult } from '../statement';
import type { Driver, Link } from './pool';
import { ServerPool } from './server-pool';
import type { Probe } from './watchdog';

const DEADLOCK = 1213;

/** The protocol's numbers for TIMESTAMP and DATETIME. */
const INSTANT_TYPES: readonly unknown[] = [7, 12];

class MariadbPool extends ServerPool {
  constructor(
    private readonly pool: mysql.Pool,
    private readonly library: typeof mysql,
    settings: DataSourceSettings,
  ) {
    super(settings);
  }

  forgetStatements(): void {
    // The server prepares a statement again by itself when a table changes.
  }

  protected probe(): Probe {
    // The library's types know neither the pool's parsed settings nor this constructor, which takes them.
    const { connectionConfig } = this.pool.config as { connectionConfig?: object };
    const Connection = this.library.Connection as unknown as new (options: object) => mysql.Connection;
    const connection = new Connection({ config: connectionConfig }).on('error', () => undefined);

    const answered = new Promise<boolean>((resolve) => {
      connection.connect((error) => {
        // The server's own errors have positive numbers, and the system's negative ones.
        resolve(!error || (error.errno ?? 0) > 0);
        if (!error) connection.end(() => undefined);
      });
    });
    return { answered, cancel: () => this.cut(connection) };
  }

  protected cut(native: unknown): void {
    (native as { stream: Socket }).stream.destroy();
  }

  protected connect(): Promise<Link> {
    return new Promise((resolve, reject) => {
      this.pool.getConnection((error, connection) => (error ? reject(error) : resolve(linkTo(connection))));
    });
  }

  protected async setUp(link: Link): Promise<unknown> {
    // Unheard, the error of a connection that is cut while it is held would end the process.
    (link.native as mysql.PoolConnection).on('error', () => undefined);

    // Strict mode refuses what it would otherwise cut short, and the isolation level is PostgreSQL's default.
    const seconds = Math.ceil(this.settings.lockTimeout / 1000);
    await link.command(
      `SET time_zone = '+00:00', innodb_lock_wait_timeout = ${seconds}, lock_wait_timeout = ${seconds}, ` +
        `sql_mode = CONCAT(@@sql_mode, ',STRICT_ALL_TABLES,SIMULTANEOUS_ASSIGNMENT')`,
    );
    return link.command('SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED');
  }
}

function linkTo(connection: mysql.PoolConnection): Link {
  let lost = false;

  const send = (method: 'execute' | 'query', sql: string, values: readonly unknown[]): Promise<StatementResult> =>
    new Promise((resolve, reject) => {
      (connection[method] as mysql.Connection['query'])(
        { sql, rowsAsArray: true, dateStrings: true },
        values as [],
        (error, result, fields) => {
          if (!error) return resolve(toResult(result, fields));
          lost ||= isConnectionLoss(error);
          reject(error);
        },
      );
    });

  return {
    native: connection,
    run: (sql, values) => send('execute', sql, values),
    command: (sql) => send('query', sql, []),
    damageOf: (error) => (lost || (error as mysql.QueryError).errno === DEADLOCK ? 'transaction' : 'statement'),
    release: (broken) => (broken || lost ? connection.destroy() : connection.release()),
  };
}

function toResult(result: unknown, fields: mysql.FieldPacket[] | undefined): StatementResult {
  if (fields)
    return { rows: withInstants(result as unknown[][], fields), columns: fields.map(({ name }) => name), affected: 0 };

  const { affectedRows, insertId } = result as mysql.ResultSetHeader;
  return { rows: [], columns: [], affected: affectedRows, insertId };
}

// The driver's own parsing would move the years 0 to 99 into the twentieth century.
function withInstants(rows: unknown[][], fields: readonly mysql.FieldPacket[]): Row[] {
  fields.forEach(({ columnType }, index) => {
    if (!INSTANT_TYPES.includes(columnType)) return;
    for (const row of rows) row[index] &&= readInstant(row[index]);
  });
  return rows;
}

const SERVER_FACTS = "SELECT SUBSTRING_INDEX(VERSION(), '-', 1) AS version, DATABASE() AS `database`";

function poolOptions(url: string, { pool, driverOptions }: DataSourceSettings): mysql.PoolOptions {
  return {
    ...partsOfUrl(url),
    connectionLimit: pool.max,
    connectTimeout: pool.timeout,
    charset: 'utf8mb4',
    timezone: 'Z',
    dateStrings: ['DATE'],
    supportBigNumbers: true,
    stringifyObjects: true,
    jsonStrings: true,
    trace: false,
    // The server's limit on prepared statements is shared by all its clients.
    maxPreparedStatements: 250,
    ...driverOptions,
  };
}

/** What TypeORM's driver concludes from the server's version. */
function abilitiesOf(version: string): object {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  const isAtLeast10 = (least: number): boolean => major > 10 || minor >= least;
  return {
    _isReturningSqlSupported: { delete: true, insert: isAtLeast10(5), update: false },
    cteCapabilities: { enabled: true, requiresRecursiveHint: true },
    uuidColumnTypeSuported: isAtLeast10(7),
  };
}

export const mariadbDriver: Driver<typeof mysql> = {
  dialect: mariadb,

  load: (root) => requireOptional('mysql2', { root, neededFor: 'MariaDB' }),

  async open(library, url, settings) {
    const pool = library.createPool(poolOptions(url, settings));
    const promised = pool.promise();
    const [[facts]] = await promised.query<mysql.RowDataPacket[]>(SERVER_FACTS).catch(async (error: unknown) => {
      await promised.end().catch(() => undefined);
      throw error;
    });

    return {
      pool: new MariadbPool(pool, library, settings),
      forTypeorm: {
        options: { type: 'mariadb', url, driver: library },
        driverState: { ...facts, pool, ...abilitiesOf(String(facts?.version)) },
      },
      close: () => promised.end(),
    };
  },

  begin: (isolation, readOnly) => [
    ...(isolation ? [`SET TRANSACTION ISOLATION LEVEL ${isolation}`] : []),
    `START TRANSACTION${readOnly ? ' READ ONLY' : ''}`,
  ],
};
