import fs from 'node:fs';
import path from 'node:path';
import { isPlainObject } from '@sangreal/core';
import { temporaryFolder } from '@sangreal/test-support';
import { createApplication } from 'sangreal';

async function prepared(options) {
  const application = createApplication({ variables: {}, ...options });
  await application.prepare();
  return application;
}

describe('the reference of settings', () => {
  it('has a row for every setting of the framework, and for nothing else', async () => {
    const { config, plugins } = await prepared({});
    const open = plugins.all.flatMap(({ openSettings = [] }) => openSettings);

    const pathsIn = (group: object, prefix = ''): string[] =>
      Object.entries(group).flatMap(([name, value]) =>
        isPlainObject(value) && Object.keys(value).length > 0 && !open.includes(prefix + name)
          ? pathsIn(value, `${prefix}${name}.`)
          : prefix + name,
      );

    const page = fs.readFileSync(path.join(__dirname, '../../../docs/configuration.md'), 'utf8');
    const rows = page.slice(page.indexOf('## Reference')).matchAll(/^\| `([\w.]+)`/gm);
    expect([...rows].map(([, name]) => name).sort()).toEqual(pathsIn(config).sort());
  });
});

describe('the test environment', () => {
  const shared = 'dataSource.url=postgres://real/shop\nredis.url=redis://real\ndataSource.logSql=true\n';

  it('is never pointed at a real service by a source that every environment reads', async () => {
    const root = temporaryFolder({
      'shop.properties': shared,
      '.env': 'DATABASE_URL=mysql://real\nREDIS_URL=redis://real',
    });
    const variables = { SANGREAL_CONFIG: 'shop.properties', SANGREAL_DATA_SOURCE_URL: 'mysql://real' };
    const { dataSource, redis } = (await prepared({ root, variables, environment: 'test' })).config;

    expect([dataSource.url, redis.url, dataSource.logSql]).toEqual([undefined, undefined, true]);
  });

  it('takes a service from its own block', async () => {
    const root = temporaryFolder({ 'shop.properties': `${shared}environments.test.dataSource.url=sqlite:test.db` });
    const { config } = await prepared({ root, variables: { SANGREAL_CONFIG: 'shop.properties' }, environment: 'test' });

    expect(config.dataSource.url).toBe('sqlite:test.db');
  });
});

it.each(['create', 'create-drop'])('production refuses dbCreate "%s" unless it is forced', async (dbCreate) => {
  const start = (more) =>
    createApplication({
      environment: 'production',
      variables: { SANGREAL_DATA_SOURCE_DB_CREATE: dbCreate, ...more },
    }).start();

  await expect(start({})).rejects.toMatchObject({ code: 'E_UNSAFE_DB_CREATE' });
  const forced = await start({ SANGREAL_DATA_SOURCE_FORCE_DB_CREATE: 'true' });
  expect(forced.config.dataSource.dbCreate).toBe(dbCreate);
  await forced.stop();
});

it('reads the settings that have no fixed type from text', async () => {
  const lines = [
    'server.trustProxy=2',
    'session.cookie.secure=true',
    'http.securityHeaders=false',
    'http.formats.yaml=["text/yaml"]',
  ];
  const root = temporaryFolder({ 'shop.properties': [...lines, 'dataSource.driverOptions.ssl=true'].join('\n') });
  const { config } = await prepared({ root, variables: { SANGREAL_CONFIG: 'shop.properties' } });

  expect(config).toMatchObject({
    server: { trustProxy: 2 },
    session: { cookie: { secure: true } },
    http: { securityHeaders: false, formats: { yaml: ['text/yaml'], json: ['application/json', 'text/json'] } },
    dataSource: { driverOptions: { ssl: true } },
  });
});
