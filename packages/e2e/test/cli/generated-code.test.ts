import fs from 'node:fs';
import path from 'node:path';
import { CHECKOUT, createApp, Program, type TestApplication } from '../support';

const GENERATORS = [
  'create-domain-class com.shop.Artist name',
  'create-domain-class Album title notes:text? year:int plays:long rating:float price:decimal live:boolean ' +
    'releasedOn:date recordedAt:datetime dateCreated lastUpdated artist:Artist producer:Artist? original:Album',
  'create-domain-class Empty',
  'create-domain-class Domain host expires:date?',
  'create-domain-class Property street domain:Domain?',
  'create-scaffold-controller Artist',
  'create-scaffold-controller Album',
  'generate-all Property',
  'generate-controller Domain',
  'generate-views Domain',
  'create-controller admin/book-author',
  'create-service store',
  'create-tag-lib store',
  'create-filters security',
  'create-command order quantity:int total:decimal note? album:Album',
  'create-command search',
  'create-script say-hello',
  'create-unit-test shop/prices',
  'create-integration-test prices',
  'create-functional-test home',
];

// Preloaded into a command, it lists the heavy libraries that were required.
const SPY = `process.on('exit', () => {
  const loaded = Object.keys(require.cache).map((file) => /node_modules.(typeorm|express|commander)\\b/.exec(file)?.[1]);
  require('node:fs').appendFileSync(__dirname + '/loaded.txt', [...new Set(loaded)].filter(Boolean).join('\\n') + '\\n');
});`;

describe('an application after every generator', () => {
  let app: TestApplication;
  const tool = (file: string, ...args: string[]) =>
    new Program(process.execPath, [path.join(CHECKOUT, 'node_modules', file), ...args], { cwd: app.root }).finish();

  beforeAll(async () => {
    app = await createApp({ 'spy.js': SPY }, 'my shop');
    const env = { NODE_OPTIONS: '--require ./spy.js' };
    for (const words of [...GENERATORS, '--help']) await app.run(words, { env });
  }, 180_000);

  it('was made without loading TypeORM or Express', () => {
    expect(new Set(app.read('loaded.txt').trim().split('\n'))).toEqual(new Set(['commander']));
  });

  it('passes check, and type-checks under strict, tests included', async () => {
    expect((await app.run('check')).output).toContain('No problems.');
    expect(await tool('typescript-native/bin/tsc')).toMatchObject({ status: 0, output: '' });
  });

  it('passes check', async () => {
    expect((await app.run('check')).output).toBe('No problems.\n');
  });

  it('passes test-app, with a test from each generator, and leaves real databases alone', async () => {
    const { output } = await app.run('test-app', { env: { SANGREAL_ENV: 'development' } });

    expect(output).toContain(`Test Suites: ${GENERATORS.length} passed, ${GENERATORS.length} total`);
    expect(fs.existsSync(app.path('db'))).toBe(false);
  }, 300_000);

  it('fails test-app, and plain Jest, once the code is wrong', async () => {
    app.edit('app/services/StoreService.ts', 'Hello', 'Goodbye');

    for (const result of [await app.attempt('test-app StoreService'), await tool('jest/bin/jest.js', 'StoreService')]) {
      expect(result).toMatchObject({ status: 1, output: expect.stringContaining('Goodbye') });
    }
  }, 120_000);

  it('reports its URL mappings', async () => {
    expect((await app.run('url-mappings-report')).stdout).toContain('/$controller/$action?/$id?(.$format)?');
  });
});
