// When one of these fails, change the product and not the sample: see docs/compatibility.md.

import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { describeEachDatabase, describeWithRedis, temporaryFolder } from '@sangreal/test-support';
import { sqliteLibrary } from '../../../orm/src/connection/pools/sqlite-library';
import { Redis } from 'ioredis';
import type { Server, TestApplication } from '../support';
import { clearRedis, DUMPS, restoreRedis } from './dumps';
import { Release, serve, Visitor, type Held } from './sample-application';

const INSTANT = 'Date 2024-03-10T08:30:00.123Z';

const TYPES = {
  coverURL: 'Größe 🎷 \'"\\',
  line2Text: 'two\r\nlines',
  größe: 'text',
  day: '1969-11-15',
  uuid: '0f8fad5b-d9cb-469f-a165-70867728950e',
  order: -2147483648,
  ratio: 0.30000000000000004,
  large: '9223372036854775807n',
  exact: 'Decimal 12345678901234567890.125',
  yes: true,
  no: false,
  bytes: 'Buffer 00ff',
  instant: INSTANT,
  genre: 'Jazz',
  speed: 45,
  json: { z: 1, a: ['b', null] },
  numbers: [3, 1],
  missing: null,
  aNameThatIsLongerThanTheSixtyThreeBytesThatPostgresAllows: 63,
  homeAddress: { streetName: 'Pine Avenue' },
};

const ASSOCIATIONS = {
  album: ['Größe in Blue', 2],
  artist: 'Wren',
  pressedIn: 'FI',
  coverArt: 'Gary',
  songs: ['Carey', 'River'],
  guest: 'Moss',
  tagged: [1],
  similarAlbums: ['Red'],
  keywords: ['slow', 'quiet'],
  prices: { Map: [['EUR', 'Decimal 19.9']] },
  position: 3,
  payment: ['Decimal 9.5', '0042'],
  bus: [6, 8],
};

const PROPERTIES = {
  album: {
    boolean: [1, true],
    int: [2, -7],
    long: [3, '9223372036854775807n'],
    double: [4, 0.30000000000000004],
    string: [5, 'Größe 🎷'],
    null: [5, null],
    text: [6, 'two\r\nlines'],
    date: [7, INSTANT],
    object: [8, { a: [1, null] }],
    xml: [9, '<a b="ö"/>'],
    data: [10, 'Buffer 00ff'],
    properties: [11, { 'a key=': ' ö\n' }],
  },
  visitor: { theme: 'dark' },
};

const VALUES = {
  plain: ['Größe 🎷', 1.5, true, null, { $: 'Date', value: 0 }],
  lacking: ['undefined', 'NaN', '9007199254740993n', INSTANT, 'Decimal 9.95'],
  containers: ['Buffer 00ff', { Map: [[1, 'one']] }, { Set: ['a'] }],
};

const VISIT = {
  user: 'ann',
  locale: 'de',
  values: VALUES,
  cart: [1],
  message: 'Thank you',
  address: ['Elm Street', [['typeMismatch', '3x']]],
  album: ['Größe in Blue', 'Not saved', true],
  count: { of: '2n' },
};

describe.each(Release.all)('what $version stored', (release) => {
  let application: TestApplication;
  let withoutMigrations: TestApplication;
  let server: Server;
  let visitor: Visitor;
  let held: Held;

  beforeAll(async () => {
    [application, withoutMigrations] = [await release.application(), await release.application()];
    fs.rmSync(withoutMigrations.path('app/migrations'), { recursive: true });
  });

  async function open(store: string, env: NodeJS.ProcessEnv) {
    held = JSON.parse(fs.readFileSync(release.stored(`${store}-held.json`), 'utf8'));
    server = await serve(application, env);
    visitor = new Visitor(server);
  }

  // Each step uses up what it reads, so they come in the order in which a visitor would.
  async function expectWholeSession() {
    const returning = new Visitor(server, held.cookies);
    expect(await returning.read('visit')).toEqual(VISIT);

    expect((await returning.send(held.flowPage)).text).toBe('Pine Avenue: top\n');
    const { location } = await returning.send(held.flowPage, { _eventId: 'next', street: 'Pine Avenue', floor: '2' });
    expect((await returning.send(location)).text).toBe('Thanks for Größe in Blue\n');

    expect((await returning.send('/read/form', { SYNCHRONIZER_TOKEN: held.formToken })).text).toContain('accepted');
  }

  it('has a program that still compiles', async () => {
    expect(await application.attempt('check')).toMatchObject({ status: 0 });
  });

  it('has a migration that names each table, column, index and key as the classes still do', async () => {
    expect(await application.attempt('dbm-gorm-diff --check')).toMatchObject({ status: 0 });
  });

  describeEachDatabase('the tables', ({ kind, create }) => {
    let DATABASE_URL: string;

    beforeAll(async () => {
      DATABASE_URL = await create();
      await DUMPS[kind].restore(DATABASE_URL, release.stored(DUMPS[kind].file));
      await open(kind, { DATABASE_URL });
    });
    afterAll(() => server.stop());

    it('give each type of property its value, and are found by it', async () => {
      expect(await visitor.read('types')).toEqual({ values: TYPES, found: 1 });
    });

    it('give each kind of association, id and subclass', async () => {
      expect(await visitor.read('associations')).toEqual(ASSOCIATIONS);
    });

    it('are of the types that dbCreate asks for', async () => {
      const env = { DATABASE_URL, SANGREAL_DATA_SOURCE_DB_CREATE: 'validate' };
      expect(await withoutMigrations.attempt('prod list-properties', { env })).toMatchObject({ status: 0 });
    });

    it('say which migration has run, so that only the other does', async () => {
      expect(await visitor.read('migrations')).toEqual({
        history: [expect.stringMatching(/^\d+-initial-schema$/), '90000000000000-each-step'],
        rows: [{ name: 'Blue', slug: 'Blue-1971' }],
      });
    });

    it('hold each type of a PropertySet', async () => {
      expect(await visitor.read('properties')).toEqual(PROPERTIES);
    });

    it('hold the search index', async () => {
      expect(await visitor.read('search?q=größe+wre')).toEqual(['Größe in Blue']);
    });

    it('hold a password, a reset token and the count of failed logins', async () => {
      const found = await visitor.read(`account?token=${held.resetToken}`);
      expect(found).toEqual({ token: 'ann', ann: 'ok', eve: 'throttled' });
    });

    it("hold a session with its login, bean, flash, chain, flow and form's token", expectWholeSession);
  });

  describeWithRedis('Redis and files', (url) => {
    const prefix = `sangreal-test-${randomUUID()}:`;
    let redis: Redis;

    beforeAll(async () => {
      const file = `${temporaryFolder()}/shop.db`;
      const DATABASE_URL = `sqlite:${file}`;
      await DUMPS.sqlite.restore(DATABASE_URL, release.stored('redis-sqlite.db.gz'));

      // Here the properties come from the export.
      const tables = ['number', 'decimal', 'string', 'text', 'date', 'data', 'entry'];
      new (sqliteLibrary())(file).exec(tables.map((name) => `DELETE FROM property${name};`).join('')).close();
      await application.run(['prod', 'import-properties', release.stored('properties.json')], {
        env: { DATABASE_URL },
      });

      redis = new Redis(url);
      await restoreRedis(redis, prefix, release.stored('redis.jsonl'));
      // The delayed run is due, whatever this machine's clock says.
      await redis.zadd(`${prefix}jobs:ReceiptJob:delayed`, 'XX', 0, '2');
      await open('redis', { DATABASE_URL, REDIS_URL: url, SANGREAL_REDIS_PREFIX: prefix });
    });

    afterAll(async () => {
      await server.stop();
      await clearRedis(redis, prefix);
    });

    // A release may pass an entry over and compute it again, but must not misread it.
    it('hold cached rows, values and blocks', async () => {
      expect(await visitor.read('associations')).toEqual(ASSOCIATIONS);
      expect(await visitor.read('cached')).toEqual(VALUES);
      expect((await visitor.send('/read/block')).text).toMatch(
        /<script [^>]*htmx[^]*<a href="\/read\/cached"[^>]*>More<\/a>/,
      );
    });

    it("hold a session with its login, bean, flash, chain, flow and form's token", expectWholeSession);

    it('hold a waiting and a delayed run of a job', async () => {
      expect(await server.waitFor(/(?<=ran with )\{"order":7.*\}/)).toBe('{"order":7,"note":"Größe"}');
      expect(await server.waitFor(/(?<=ran with )\{"order":8.*\}/)).toBe('{"order":8}');
    });

    it('hold an export of each type of a PropertySet', async () => {
      expect(await visitor.read('properties')).toEqual(PROPERTIES);
    });

    it('hold a packaged plugin, with the types and visibility that its compiler recorded', async () => {
      const { text } = await visitor.send('/note/show/7?tags=a&mood=wild&due=2024-03-10T08:30:00Z');
      expect(JSON.parse(text)).toEqual({ id: 7, tags: ['a'], due: '2024-03-10T08:30:00.000Z', errors: ['not.inList'] });
      await expect(visitor.send('/note/hidden')).rejects.toThrow('gave 404');
    });
  });
});
