import { SangrealError, type Application, type ApplicationOptions, type Variables } from '@sangreal/core';
import { parseDatabaseUrl } from './database-url';
import type { DbCreate } from './settings';

/** The database of the test environment. One in memory has neither a URL nor an identity. */
export interface TestDatabase {
  readonly url: string | undefined;
  readonly dbCreate: DbCreate;
  /** The same for every URL of one database. */
  readonly identity: string | undefined;
}

type Prepare = (options: ApplicationOptions) => Promise<Application>;

// A look at the settings of production must not write to its log.
const NO_LOG = { log: { console: false, file: { path: '' } } };

const USUAL_PORTS = { postgres: '5432', mariadb: '3306' };

/**
 * Finds the database that tests may use, and refuses one that development or production uses too.
 * @param prepare makes and prepares the application with these options
 */
export async function findTestDatabase(variables: Variables, prepare: Prepare): Promise<TestDatabase> {
  const { config, home } = await prepare({ environment: 'test', scan: false, variables });
  const { url, dbCreate } = config.dataSource;

  const identity = url === undefined ? undefined : identityOf(url, home);
  if (identity === undefined) return { url: undefined, dbCreate, identity };

  for (const [user, other] of await realDatabases(variables, prepare)) {
    if (identityOf(other, home) !== identity) continue;

    const { label } = parseDatabaseUrl(url, home);
    throw new SangrealError('E_REAL_DATABASE', `The tests would change ${label}, which is the database of ${user}.`, {
      hint: 'Give the test environment a url of its own in app/conf/DataSource.ts, or in TEST_DATABASE_URL.',
    });
  }
  return { url, dbCreate, identity };
}

async function realDatabases(variables: Variables, prepare: Prepare): Promise<[user: string, url: string][]> {
  const found: [string, string][] = variables.DATABASE_URL ? [['DATABASE_URL', variables.DATABASE_URL]] : [];
  const { DATABASE_URL: _shell, ...others } = variables;

  for (const environment of ['development', 'production']) {
    // Production's settings may refuse to load on this machine. `.env` gives a URL only where the shell has none.
    for (const given of [others, { ...others, DATABASE_URL: '' }]) {
      const application = await prepare({ environment, scan: false, variables: given, config: NO_LOG }).catch(
        () => undefined,
      );
      found.push([
        `the ${environment} environment`,
        application?.config.dataSource.url ?? `sqlite:db/${environment}.db`,
      ]);
    }
  }
  return found;
}

function identityOf(url: string, home: string): string | undefined {
  let address;
  try {
    address = parseDatabaseUrl(url, home);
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
