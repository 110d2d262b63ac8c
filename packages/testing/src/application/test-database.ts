import { SangrealError, type Application } from '@sangreal/core';
import { parseDatabaseUrl, type DbCreate } from '@sangreal/orm';
import { assemble, rootOf } from './assemble';
import type { TestOptions } from './test-options';

export const IN_MEMORY = 'sqlite::memory:';

/** The database that integration and functional tests use. */
export interface TestDatabase {
  /** There is none for a database in memory. */
  readonly url: string | undefined;
  readonly dbCreate: DbCreate;
  /** The same for every URL of one database. */
  readonly identity: string | undefined;
}

/** The database of the test environment, whichever environment the tests run in. It is never a real one. */
export async function findTestDatabase(options: TestOptions, given?: string): Promise<TestDatabase> {
  const { config, root } = await settingsOf(options, 'test');
  const { dbCreate } = config.dataSource;
  const url = given ?? config.dataSource.url ?? IN_MEMORY;

  const identity = identityOf(url, root);
  if (identity === undefined) return { url: undefined, dbCreate: dbCreate === 'none' ? dbCreate : 'update', identity };

  for (const [user, other] of await realDatabases(options)) {
    if (identityOf(other, root) !== identity) continue;

    const { label } = parseDatabaseUrl(url, root);
    throw new SangrealError('E_REAL_DATABASE', `The tests would change ${label}, which is the database of ${user}.`, {
      hint: 'Give the test environment a url of its own in app/conf/DataSource.ts, or in TEST_DATABASE_URL.',
    });
  }
  return { url, dbCreate, identity };
}

/** Points an application that has not started at a database; without a URL, at a new one in memory. */
export function useDatabase(application: Application, { url, dbCreate }: Omit<TestDatabase, 'identity'>): void {
  const { dataSource } = application.config;
  dataSource.dbCreate = dbCreate;
  dataSource.url = url;
  if (url !== undefined) return;

  // The test environment needs no URL for that, and then opens nothing unless there are tables.
  if (application.environment !== 'test') dataSource.url = IN_MEMORY;
  dataSource.driverOptions = undefined;
}

async function realDatabases(options: TestOptions): Promise<[user: string, url: string][]> {
  const { DATABASE_URL } = process.env;
  const found: [string, string][] = DATABASE_URL ? [['DATABASE_URL', DATABASE_URL]] : [];
  const { plugins } = options;

  for (const environment of ['development', 'production']) {
    // Production's settings may refuse to load on this machine.
    const application = await settingsOf({ root: rootOf(options), plugins }, environment).catch(() => undefined);
    found.push([`the ${environment} environment`, application?.config.dataSource.url ?? `sqlite:db/${environment}.db`]);
  }
  return found;
}

function settingsOf({ root, config, plugins }: TestOptions, environment: string): Promise<Application> {
  const asConfigured = environment === 'test' ? {} : { variables: { ...process.env, DATABASE_URL: undefined } };
  return assemble({ root, config, plugins }, { environment, scan: false, ...asConfigured });
}

const USUAL_PORTS = { postgres: '5432', mariadb: '3306' };

function identityOf(url: string, root: string): string | undefined {
  let address;
  try {
    address = parseDatabaseUrl(url, root);
  } catch {
    // The boot reports a malformed URL, if it is the one in use.
    return url;
  }

  const { dialect, location } = address;
  if (dialect === 'sqlite') return location === ':memory:' ? undefined : location;

  const { hostname, port, pathname } = new URL(location);
  const host = ['127.0.0.1', '[::1]', ''].includes(hostname) ? 'localhost' : hostname.toLowerCase();
  return `${dialect}://${host}:${port || USUAL_PORTS[dialect]}${pathname}`;
}
