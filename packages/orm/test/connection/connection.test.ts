import { setTimeout as pause } from 'node:timers/promises';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Application, type ApplicationOptions } from '@sangreal/core';
import { Domain, Orm, OrmPlugin, withTransaction } from '@sangreal/orm';
import { describeEachDatabase, proxyTo, temporaryFolder } from '@sangreal/test-support';
import { Property, ValidationPlugin } from '@sangreal/validation';
import { Store, strictly, withStore } from '../support/store';

class Item extends Domain {
  @Property() name!: string;
}

const application = (options: ApplicationOptions) =>
  new Application({ plugins: [ValidationPlugin, OrmPlugin], artefacts: { domain: [Item] }, variables: {}, ...options });

describe('the data source', () => {
  const variables = { DATABASE_URL: 'postgres://localhost/real' };

  it.each([
    ['development', {}, 'sqlite:db/dev.db'],
    ['production', variables, 'postgres://localhost/real'],
    ['test', variables, 'sqlite::memory:'],
    ['test', { ...variables, TEST_DATABASE_URL: 'sqlite:t.db' }, 'sqlite:t.db'],
  ])('in %s with %j is %s', async (environment, given, url) => {
    const root = temporaryFolder();
    mkdirSync(path.join(root, 'app/conf'), { recursive: true });
    writeFileSync(
      path.join(root, 'app/conf/DataSource.ts'),
      `export default { url: 'sqlite:db/dev.db', environments: { test: { url: 'sqlite::memory:' } } };`,
    );

    const prepared = application({ root, environment, variables: given });
    await prepared.prepare();
    expect(prepared.config.dataSource.url).toBe(url);
  });

  it('is a file of the application by default, in WAL mode with foreign keys on', async () => {
    const root = temporaryFolder();
    const started = await application({ root, environment: 'development' }).start();
    const pragma = async (name: string) => String((await Orm.of(started).database.query(`PRAGMA ${name}`, []))[0][0]);

    expect([await pragma('journal_mode'), await pragma('synchronous'), await pragma('foreign_keys')]).toEqual([
      'wal',
      '1',
      '1',
    ]);
    expect(await pragma('cache_size')).toBe('-2048');
    await started.stop();
    expect(existsSync(path.join(root, 'db/development.db'))).toBe(true);
  });

  it.each([
    [{ url: 'oracle://x' }, 'starts with "oracle:"'],
    [{ url: 'db/shop.db' }, 'is not a URL'],
    [{ dbCreate: 'craete' }, 'Did you mean "create"?'],
    [{ pool: { max: 0 } }, 'dataSource.pool.max cannot be 0'],
    [{ sqlite: { cacheSize: '8 MB' } }, 'dataSource.sqlite.cacheSize cannot be "8 MB"'],
  ])('refuses %j', (dataSource, message) =>
    expect(new Store('sqlite::memory:', [Item], { dataSource }).start()).rejects.toThrow(message),
  );

  it('logs each statement on request, without its values', () =>
    withStore('sqlite::memory:', [Item], { dataSource: { logSql: true } }, async ({ logs }) => {
      await Item.create({ name: 'hunter2' }).save();
      expect(logs).toMatchObject([
        { name: 'sangreal.sql', msg: expect.stringMatching(/^INSERT INTO "item" .* ms\)$/) },
      ]);
      expect(JSON.stringify(logs)).not.toContain('hunter2');
    }));

  it('keeps two applications with the same classes apart', async () => {
    const [one, two] = [
      await new Store('sqlite::memory:', [Item]).start(),
      await new Store('sqlite::memory:', [Item]).start(),
    ];
    await one.unit(() => Item.create({ name: 'one' }).save());

    expect([await one.unit(() => Item.count()), await two.unit(() => Item.count())]).toEqual([1, 0]);
    await Promise.all([one.stop(), two.stop()]);
  });
});

describeEachDatabase('a connection', (databases) => {
  it('turns refusals into the same codes on every database, without the values', async () => {
    await withStore(await databases.create(), [Item], {}, async (store) => {
      await store.sql(
        'CREATE TABLE "pair" ("a" varchar(20) NOT NULL UNIQUE, "b" bigint, FOREIGN KEY ("b") REFERENCES "item" ("id"))',
      );
      const insert = (values: string) => store.sql(`INSERT INTO "pair" VALUES (${values})`).catch((error) => error);

      await insert("'hunter2', NULL");
      const errors = [await insert("'hunter2', NULL"), await insert('NULL, NULL'), await insert("'x', 9")];
      expect(errors.map(({ code }) => code)).toEqual([
        'E_UNIQUE_VIOLATION',
        'E_NOT_NULL_VIOLATION',
        'E_FOREIGN_KEY_VIOLATION',
      ]);
      expect(errors[0].message).not.toContain('hunter2');
    });
  });

  it('names the commands that add a missing table or column', async () => {
    await withStore(await databases.create(), [Item], {}, async (store) => {
      const hintFor = (sql: string) => store.sql(sql).catch(({ code, hint }) => [code, /dbm-update/.test(hint)]);

      expect(await hintFor('SELECT 1 FROM "gone"')).toEqual(['E_DATABASE', true]);
      expect(await hintFor('SELECT t."gone" FROM "item" t')).toEqual(['E_DATABASE', true]);
      expect(await hintFor('INSERT INTO "item" ("gone") VALUES (1)')).toEqual(['E_DATABASE', true]);
      expect(await hintFor('SELECT FROM WHERE')).toEqual(['E_DATABASE', false]);
    });
  });

  if (databases.kind === 'postgres') {
    // The real thing would also fail the server's other clients.
    it('names the setting that lets one transaction make very many tables', async () => {
      await withStore(await databases.create(), [], {}, async (store) => {
        const failing = store.sql("DO $$ BEGIN RAISE 'out of shared memory' USING ERRCODE = '53200'; END $$");
        await expect(failing).rejects.toMatchObject({ hint: expect.stringContaining('max_locks_per_transaction') });
      });
    });
  }

  if (databases.kind === 'mariadb') {
    it.each([
      ['options that it would ignore, such as a demand for TLS', { search: 'ssl-mode=REQUIRED' }, 'driverOptions'],
      ['no database', { pathname: '/' }, 'names no database'],
      ['a password with a stray percent sign', { password: '100%' }, 'percent-encoded'],
    ])('refuses a URL with %s', async (_, parts, advice) => {
      const url = Object.assign(new URL(await databases.create()), parts).href;
      await expect(withStore(url, [Item], {}, () => undefined)).rejects.toMatchObject({
        code: 'E_INVALID_DATABASE_URL',
        message: expect.stringContaining(advice),
      });
    });
  }

  if (databases.kind === 'sqlite') return;

  it('fails promptly while it is cut, loses the open transaction whole, and then recovers', async () => {
    const proxy = await proxyTo(await databases.create());

    await withStore(proxy.url, [Item], {}, async () => {
      const lost = withTransaction(async () => {
        await Item.create({ name: 'lost' }).save(strictly);
        proxy.cut();
      });
      await expect(lost).rejects.toMatchObject({ fault: 'unavailable' });
      await expect(Item.count()).rejects.toMatchObject({ code: 'E_DATABASE_UNAVAILABLE' });

      const error = await new Store(proxy.url, [Item]).start().catch((thrown) => thrown);
      expect(error.message).toMatch(/^Cannot open the database \w+:\/\/127\.0\.0\.1:/);

      proxy.restore();
      expect(await Item.count()).toBe(0);
    }).finally(proxy.close);
  });

  const impatient = { dataSource: { pool: { silenceTimeout: 1000, timeout: 60_000 } } };

  it('gives up on a server that has gone silent, refuses at once while it stays so, and then recovers', async () => {
    const proxy = await proxyTo(await databases.create());

    await withStore(proxy.url, [Item], impatient, async () => {
      await Item.create({ name: 'kept' }).save(strictly);
      proxy.silence();
      await expect(Item.count()).rejects.toMatchObject({ code: 'E_DATABASE_UNAVAILABLE', fault: 'unavailable' });
      await expect(Item.count()).rejects.toThrow('The database has stopped answering.');

      proxy.restore();
      let count;
      while (count === undefined) count = await Item.count().catch(() => pause(20));
      expect(count).toBe(1);
    }).finally(proxy.close);
  });

  it('does not wait for a new connection to a silent server either', async () => {
    const proxy = await proxyTo(await databases.create());

    await withStore(proxy.url, [Item], impatient, async () => {
      // This empties the pool.
      proxy.cut();
      for (const before = proxy.connections; proxy.connections === before;) await Item.count().catch(() => undefined);

      proxy.silence();
      await expect(Item.count()).rejects.toThrow('The database has stopped answering.');
      proxy.restore();
    }).finally(proxy.close);
  });

  it('lets a statement take long while the server still answers', async () => {
    const proxy = await proxyTo(await databases.create());

    await withStore(proxy.url, [Item], impatient, async (store) => {
      const before = proxy.connections;
      const sleep = databases.kind === 'postgres' ? 'pg_sleep' : 'SLEEP';

      expect((await store.sql(`SELECT 7, ${sleep}(3)`))[0][0]).toBe('7');
      expect(proxy.connections).toBeGreaterThan(before);
    }).finally(proxy.close);
  });
});
