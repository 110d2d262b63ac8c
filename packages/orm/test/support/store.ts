import { Application, type ApplicationOptions, type LogRecord } from '@sangreal/core';
import { Orm, OrmPlugin, type DataSourceSettings } from '@sangreal/orm';
import type { TestDatabases } from '@sangreal/test-support';
import { ValidationPlugin } from '@sangreal/validation';

export interface StoreOptions extends Omit<ApplicationOptions, 'artefacts'> {
  services?: unknown[];
  dataSource?: Partial<DataSourceSettings> | Record<string, unknown>;
}

/** An application with only the ORM, and what it has logged. */
export class Store {
  readonly logs: LogRecord[] = [];
  readonly application: Application;

  constructor(url: string, domain: unknown[], { services = [], dataSource, ...options }: StoreOptions = {}) {
    this.application = new Application({
      environment: 'test',
      variables: {},
      plugins: [ValidationPlugin, OrmPlugin],
      artefacts: { domain, service: services },
      config: {
        dataSource: { url, ...dataSource },
        log: { level: 'info', listener: (record) => this.logs.push(record) },
      },
      ...options,
    });
  }

  get orm(): Orm {
    return Orm.of(this.application);
  }

  get warnings(): string {
    return this.logs.flatMap(({ level, msg }) => (level === 'warn' ? [msg] : [])).join('\n');
  }

  async start(): Promise<this> {
    await this.application.start();
    return this;
  }

  stop(): Promise<void> {
    return this.application.stop();
  }

  /** Runs work as a request does, with a session of its own. */
  unit<T>(work: () => T): Promise<Awaited<T>> {
    return this.application.unitOfWork(work);
  }

  /** The statements that the work ran; those that begin and end transactions only on request. */
  async statements(work: () => unknown, { control = false } = {}): Promise<string[]> {
    const statements: string[] = [];
    const stop = this.orm.database.onStatement((event) => {
      if (control || !event.control) statements.push(event.sql.replace(/[`"]/g, ''));
    });
    await Promise.resolve().then(work).finally(stop);
    return statements;
  }

  /** Runs SQL that has "double-quoted" names, and gives every value as text. */
  async sql(text: string): Promise<(string | null)[][]> {
    const { database, dialect } = this.orm;
    const { rows } = await database.execute(dialect.name === 'mariadb' ? text.replaceAll('"', '`') : text, []);
    return rows.map((row) => row.map((value) => (value === null ? null : String(value))));
  }
}

/** Boots once for a suite. Tests share its tables, so each makes rows of its own. */
export function storeForSuite(databases: TestDatabases, domain: unknown[], options?: StoreOptions): () => Store {
  let store: Store;
  beforeAll(async () => {
    store = await new Store(await databases.create(), domain, options).start();
  });
  afterAll(() => store?.stop());
  return () => store;
}

export async function withStore<T>(url: string, domain: unknown[], options: StoreOptions, work: (store: Store) => T) {
  const store = await new Store(url, domain, options).start();
  try {
    return await work(store);
  } finally {
    await store.stop();
  }
}

export const strictly = { failOnError: true } as const;

export function codesOf(object: { errors: { fieldErrors: { field: string; code: string }[] } }): string[] {
  return object.errors.fieldErrors.map(({ field, code }) => `${field}:${code}`);
}

/** A promise that a test settles by hand, to put concurrent work in a chosen order. */
export function signal(): { promise: Promise<void>; give: () => void } {
  let give!: () => void;
  return { promise: new Promise<void>((resolve) => (give = resolve)), give };
}
