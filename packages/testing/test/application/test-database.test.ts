import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { Domain, Property } from 'sangreal';
import { MailPlugin } from 'sangreal/mail';
import { functionalTest, integrationTest, unitTest } from 'sangreal/testing';
import { lockDatabase } from '../../src/application/database-lock';
import { hooksOf, startFailureOf } from '../support/failures';

class Note extends Domain {
  @Property() text!: string;
}

const original = process.env;
beforeEach(() => void (process.env = { ...original }));
afterEach(() => void (process.env = original));

function optionsFor(dataSource: object) {
  const root = temporaryFolder({ 'app/conf/DataSource.ts': `export default ${JSON.stringify(dataSource)};` });
  return { root, domains: [Note] };
}

async function saveNote(declare: () => unknown) {
  const { start, stop } = hooksOf(declare);
  await start();
  await Note.create({ text: 'Hello' }).save();
  return Note.count().finally(stop);
}

describe('the database of a test', () => {
  it.each([
    ['the development environment', { url: 'sqlite:db/shop.db' }, {}],
    ['the development environment', {}, { TEST_DATABASE_URL: 'sqlite:./db/development.db' }],
    [
      'the production environment',
      { environments: { production: { url: 'sqlite:db/x.db' }, test: { url: 'sqlite:db/x.db' } } },
      {},
    ],
    ['DATABASE_URL', {}, { DATABASE_URL: 'sqlite:db/y.db', TEST_DATABASE_URL: 'sqlite:db/../db/y.db' }],
  ])('is never that of %s', async (user, dataSource, variables) => {
    Object.assign(process.env, variables);
    const options = optionsFor(dataSource);

    for (const declare of [integrationTest, functionalTest]) {
      expect((await startFailureOf(() => declare(options))).message).toContain(`which is the database of ${user}.`);
    }
    expect(await saveNote(() => unitTest(options))).toBe(1);
    expect(fs.readdirSync(options.root)).toEqual(['app']);
  });

  it('is that of the test environment, whatever the shell or the chosen environment says', async () => {
    Object.assign(process.env, {
      SANGREAL_ENV: 'production',
      SANGREAL_TEST_ENV: 'dev',
      DATABASE_URL: 'sqlite:db/real.db',
    });
    const options = optionsFor({});

    for (const declare of [unitTest, integrationTest, functionalTest])
      expect(await saveNote(() => declare(options))).toBe(1);
    expect(fs.readdirSync(options.root)).toEqual(['app']);
  });

  it("comes with the test environment's other services, when production's settings are chosen", async () => {
    Object.assign(process.env, { SANGREAL_TEST_ENV: 'production', TEST_DATABASE_URL: 'sqlite:db/test.db' });
    const production = {
      greeting: 'Live',
      redis: { url: 'redis://127.0.0.1:1' },
      session: { store: 'redis' },
      mail: { url: 'smtp://127.0.0.1:1', deliver: true },
    };
    const root = temporaryFolder({
      'app/conf/Config.ts': `export default ${JSON.stringify({ environments: { production } })};`,
      'app/conf/DataSource.ts': `export default { environments: { test: { dbCreate: 'create-drop' } } };`,
      'app/migrations/1-pending.ts': 'export default { up() {} };',
    });

    const { test, start, stop } = hooksOf(() => integrationTest({ root, plugins: [MailPlugin] }));
    await start();
    const { greeting, redis, mail } = test.application.config;
    await stop();
    expect([greeting, redis.url, mail.url, mail.deliver]).toEqual(['Live', undefined, undefined, false]);
  });

  it('is never one that a .env file names, and Config sees what else is there', async () => {
    const root = temporaryFolder({
      '.env': 'GREETING=Hello\nTEST_DATABASE_URL=sqlite:db/live.db',
      '.env.production': 'DATABASE_URL=sqlite:db/live.db',
      'app/conf/Config.ts': 'export default { greeting: process.env.GREETING };',
    });
    expect((await startFailureOf(() => integrationTest({ root }))).message).toContain('of the production environment');

    const { test, start, stop } = hooksOf(() => unitTest({ root }));
    await start();
    const { greeting } = test.application.config;
    await stop();
    expect(greeting).toBe('Hello');
  });

  it('keeps its tables unless dbCreate lets them go', async () => {
    process.env.TEST_DATABASE_URL = 'sqlite:db/test.db';
    const options = optionsFor({ dbCreate: 'update' });
    expect([await saveNote(() => functionalTest(options)), await saveNote(() => functionalTest(options))]).toEqual([
      1, 2,
    ]);

    const { test, start, stop } = hooksOf(() => functionalTest(options));
    await start();
    await expect(test.resetData().finally(stop)).rejects.toThrow('Set dbCreate to "create-drop"');
  });
});

describe('the lock of a database', () => {
  it('waits for another process, and is freed when that is killed', async () => {
    const identity = temporaryFolder();
    const built = path.resolve(__dirname, '../../dist/application/database-lock.js');
    const script = `require(process.argv[1]).lockDatabase(process.argv[2]).then((free) => { setInterval(() => free, 1000); console.log('held'); })`;

    const other = spawn(process.execPath, ['-e', script, built, identity]);
    try {
      await once(other.stdout, 'data');
      const locking = lockDatabase(identity);
      expect(await Promise.race([locking, new Promise((resolve) => setImmediate(resolve, 'waiting'))])).toBe('waiting');

      other.kill('SIGKILL');
      const free = await locking;
      free();
      (await lockDatabase(identity))();
    } finally {
      other.kill('SIGKILL');
    }
  });
});
