import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { temporaryFolder } from './folders';
import { describeNeeding } from './services';

export type DatabaseKind = 'sqlite' | 'postgres' | 'mariadb';

export interface TestDatabases {
  readonly kind: DatabaseKind;
  /** Makes an empty database, which is dropped when the suite ends, and returns its URL. */
  create(): Promise<string>;
}

interface Server {
  readonly kind: DatabaseKind;
  readonly variable: string;
  drop(name: string): string;
  execute(url: string, sql: string): Promise<void>;
}

const SERVERS: Server[] = [
  {
    kind: 'postgres',
    variable: 'TEST_POSTGRES_URL',
    drop: (name) => `DROP DATABASE ${name} WITH (FORCE)`,
    async execute(url, sql) {
      const { Client } = await import('pg');
      const client = new Client(url);
      await client.connect();
      await client.query(sql).finally(() => client.end());
    },
  },
  {
    kind: 'mariadb',
    variable: 'TEST_MARIADB_URL',
    drop: (name) => `DROP DATABASE ${name}`,
    async execute(url, sql) {
      const { createConnection } = await import('mysql2/promise');
      const connection = await createConnection(url);
      await connection.query(sql).finally(() => connection.end());
    },
  },
];

/** Runs one suite on SQLite, PostgreSQL and MariaDB. */
export function describeEachDatabase(title: string, suite: (databases: TestDatabases) => void): void {
  describe(`${title} on sqlite`, () => {
    suite({ kind: 'sqlite', create: () => Promise.resolve(`sqlite:${path.join(temporaryFolder(), 'test.db')}`) });
  });

  for (const server of SERVERS) {
    describeNeeding(`${title} on ${server.kind}`, process.env[server.variable], `set ${server.variable}`, (url) => {
      const names: string[] = [];

      suite({
        kind: server.kind,
        async create() {
          const name = `sangreal_test_${randomBytes(6).toString('hex')}`;
          await server.execute(url, `CREATE DATABASE ${name}`);
          names.push(name);
          return Object.assign(new URL(url), { pathname: `/${name}` }).href;
        },
      });

      // Declared after the suite, so that it runs after the suite has closed its connections.
      afterAll(async () => {
        for (const name of names) await server.execute(url, server.drop(name));
      });
    });
  }
}
