import { runInThisContext } from 'node:vm';
import { Domain } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import fc from 'fast-check';
import { codesOf, storeForSuite, strictly } from '../support/store';

enum Level {
  Low = 1,
  High = 2,
}

class Sample extends Domain {
  @Property() string?: string;
  @Property({ type: 'text' }) text?: string;
  @Property() int?: number;
  @Property() bigint?: bigint;
  @Property({ type: 'float' }) float?: number;
  @Property({ scale: 10, precision: 40 }) decimal?: Decimal;
  @Property() money?: Decimal;
  @Property() boolean?: boolean;
  @Property() instant?: Date;
  @Property({ type: 'date' }) day?: string;
  @Property() genre?: 'Rock' | 'Jazz';
  @Property() level?: Level;
  @Property() bytes?: Buffer;
  @Property({ type: 'json' }) json?: unknown;
  @Property({ type: 'uuid' }) uuid?: string;
  @Property() words?: string[];
}

/** In ascending order, where the type has one. */
const VALUES: Record<string, unknown[]> = {
  string: ['', ' ', '10', '9', 'Bob', 'Bob ', 'Böb', 'a\'b\\c"?$1', 'bob', 'é'.repeat(255), '🍕', '😀'.repeat(255)],
  int: [-(2 ** 31), -1, 0, 2 ** 31 - 1],
  bigint: [-(2n ** 63n), -1n, 9n, 10n, 9007199254740992n, 9007199254740993n, 2n ** 63n - 2n, 2n ** 63n - 1n],
  float: [-Number.MAX_VALUE, -0.5, 0, 5e-324, 0.3, 0.1 + 0.2, 1e21, Number.MAX_VALUE],
  decimal: [
    '-100',
    '-9.5',
    '0',
    '0.0000000001',
    '9',
    '10',
    '123456789012345678901234567890.0000000001',
    '123456789012345678901234567890.0000000002',
  ].map((text) => new Decimal(text)),
  boolean: [false, true],
  instant: [
    '0001-01-01T00:00:00.000Z',
    '0099-06-01T00:00:00.000Z',
    '1582-10-10T12:00:00.000Z',
    '1969-12-31T23:59:59.999Z',
    '2024-03-10T02:30:00.001Z',
    '2024-11-03T09:30:00.000Z',
    '9999-12-31T23:59:59.999Z',
  ].map((text) => new Date(text)),
  day: ['0001-01-01', '1969-12-31', '2024-02-29', '2024-03-10', '9999-12-31'],
  genre: ['Jazz', 'Rock'],
  level: [Level.Low, Level.High],
  uuid: ['00000000-0000-1000-8000-00000000000f', 'a0000000-0000-1000-8000-000000000000'],
};

const UNORDERED: Record<string, unknown[]> = {
  text: ['line\r\nline', 'ü'.repeat(300_000)],
  bytes: [Buffer.alloc(0), Buffer.from([0, 255, 39, 92]), Buffer.alloc(300_000, 0xfe)],
  json: [{ z: 1, a: [null, '😀', 1e21] }, [], '123', 5, false],
  words: [['a', 'b']],
};

const shown = (value: unknown) =>
  Buffer.isBuffer(value) ? value.toString('base64') : typeof value === 'bigint' ? `${value}n` : JSON.stringify(value);

// Jest gives a test a copy of the environment, and only the real one sets the time zone.
const { env } = runInThisContext('process');
const zone = env.TZ;
beforeAll(() => void (env.TZ = 'America/Los_Angeles'));
afterAll(() => void (zone === undefined ? delete env.TZ : (env.TZ = zone)));

describeEachDatabase('values', (databases) => {
  const store = storeForSuite(databases, [Sample]);
  beforeEach(() => store().sql('DELETE FROM "sample"'));

  it.each(Object.entries({ ...VALUES, ...UNORDERED }))(
    'a %s round-trips exactly, and is not dirty when loaded',
    async (name, values) => {
      for (const value of values) {
        const loaded: any = await Sample.get((await Sample.create({ [name]: value }).save(strictly)).id);
        expect([shown(loaded[name]), loaded.isDirty()]).toEqual([shown(value), false]);
      }
    },
  );

  it.each(Object.entries(VALUES))('a %s sorts and compares exactly', async (name, values) => {
    for (const value of values.toReversed()) await Sample.create({ [name]: value }).save(strictly);
    expect((await Sample.list({ sort: name as any })).map((sample: any) => shown(sample[name]))).toEqual(
      values.map(shown),
    );

    for (const value of values) expect(await Sample.where({ [name]: value }).count()).toBe(1);
  });

  it('round-trips random numbers, instants and text', async () => {
    const values = fc.record({
      bigint: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
      float: fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
      money: fc.bigInt({ min: 1n - 10n ** 19n, max: 10n ** 19n - 1n }).map((cents) => new Decimal(`${cents}`).div(100)),
      instant: fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
      string: fc.string({ unit: 'grapheme', maxLength: 20 }),
    });

    await fc.assert(
      fc.asyncProperty(values, async (given) => {
        const loaded: any = await Sample.get((await Sample.create(given).save(strictly)).id);
        expect(Object.keys(given).map((name) => shown(loaded[name]))).toEqual(Object.values(given).map(shown));
      }),
      { seed: 7, numRuns: 40 },
    );
  });

  it('refuses in validation what a column cannot hold', async () => {
    const sample = Sample.create({
      string: 'x'.repeat(256),
      text: 'a\0b',
      int: 2 ** 31,
      money: '1e17',
      day: '2023-02-30',
      float: NaN,
    });

    expect(await sample.save()).toBeNull();
    expect(codesOf(sample)).toEqual([
      'string:maxSize.exceeded',
      'text:typeMismatch',
      'int:max.exceeded',
      'float:typeMismatch',
      'money:max.exceeded',
      'day:typeMismatch',
    ]);
  });

  it('treats what got past validation alike on every database', async () => {
    for (const values of [{ string: 'x'.repeat(256) }, { int: 2 ** 31 }, { money: '99999999999999999.999' }]) {
      await expect(Sample.create(values).save({ validate: false })).rejects.toMatchObject({
        code: 'E_VALUE_TOO_LARGE',
      });
    }

    const sample = await Sample.create({ money: '1.555' }).save({ validate: false });
    expect(String((await sample!.refresh()).money)).toBe('1.56');
  });

  it('stores an instant as UTC, whatever the time zone of the process', async () => {
    expect(new Date(0).getTimezoneOffset()).toBe(480);
    const { id } = await Sample.create({ instant: new Date('2024-03-10T02:30:00.123Z') }).save(strictly);
    expect(await store().sql(`SELECT "id" FROM "sample" WHERE "instant" = '2024-03-10 02:30:00.123'`)).toEqual([
      [`${id}`],
    ]);
  });
});
