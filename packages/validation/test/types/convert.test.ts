import { convertValue, Decimal, formatValue, MISMATCH, parseValue, type LogicalType } from '@sangreal/validation';
import fc from 'fast-check';

const UUID = '123e4567-e89b-42d3-a456-426614174000';
const shown = (value: unknown) => (Decimal.isDecimal(value) ? `decimal ${value}` : value);
const at = (text: string) => new Date(text);
const TYPES = 'string text int bigint float decimal boolean datetime date binary json uuid'.split(' ') as LogicalType[];

describe('a trusted value', () => {
  it.each<[LogicalType, unknown, unknown]>([
    ['string', ' 🍕 ', ' 🍕 '],
    ['int', '1990', 1990],
    ['int', 5n, 5],
    ['int', -0, 0],
    ['bigint', '9007199254740993', 9007199254740993n],
    ['bigint', '-9223372036854775808', -(2n ** 63n)],
    ['float', '1e-7', 1e-7],
    ['decimal', '12345678901234567890123.45', 'decimal 12345678901234567890123.45'],
    ['decimal', 0.0000001, 'decimal 0.0000001'],
    ['boolean', 'false', false],
    ['date', '2024-02-29', '2024-02-29'],
    ['datetime', '2024-03-10T12:00:00.123456+05:30', at('2024-03-10T06:30:00.123Z')],
    ['datetime', '0050-01-01', at('0050-01-01T00:00:00Z')],
    ['binary', new Uint8Array([1, 2]), Buffer.from([1, 2])],
    ['uuid', UUID.toUpperCase(), UUID],
    ['json', { a: [1, null, 'x'] }, { a: [1, null, 'x'] }],
    ['int', undefined, null],
  ])('becomes a %s from %p', (type, value, expected) => {
    expect(shown(convertValue(type, value))).toEqual(expected);
  });

  it.each<[LogicalType, unknown[]]>([
    ['string', [0, false, ['a1'], {}, 'a\0b', '\uD800']],
    ['int', ['1abc', 'abc', '', ' 1', '0x10', 1.5, NaN, 2 ** 53, '9007199254740993', true, [1], '1e999']],
    ['bigint', [2n ** 63n, 2 ** 53, '1.5', '1e999999999']],
    ['float', [NaN, Infinity, 'Infinity', '1e999', '', '1,5', true]],
    ['decimal', [NaN, new Decimal(NaN), '1e999999999', '0x10', '', { toStringTag: '[object Decimal]' }]],
    ['boolean', [0, 1, 'yes', '']],
    ['date', ['2023-02-29', '2024-02-30', '2024-13-01', '2024-3-1', '0000-01-01', at('2024-03-10')]],
    [
      'datetime',
      ['2024-02-30T10:00Z', '2024-01-01T24:00Z', '2024-01-01T10:00+25:00', 'today', 0, at('x'), at('+010000-01-01')],
    ],
    ['binary', ['abc', [1]]],
    ['json', [new Date(), { a: NaN }, [undefined], 1n, new Map(), { a: '\0' }]],
    ['uuid', ['123', 5]],
  ])('is no %s when it is of the wrong kind', (type, values) => {
    expect(values.filter((value) => convertValue(type, value) !== MISMATCH)).toEqual([]);
  });

  it('is no JSON when it contains itself', () => {
    const loop: Record<string, unknown> = {};
    Object.assign(loop, { a: loop, b: loop });
    expect(convertValue('json', loop)).toBe(MISMATCH);
  });

  it('adds decimals exactly, past twenty digits', () => {
    expect(String(new Decimal('99999999999999999999.98').plus('0.01'))).toBe('99999999999999999999.99');
  });
});

describe('a value from a request', () => {
  it.each<[string, LogicalType, unknown, unknown]>([
    ['de', 'float', '6,6', 6.6],
    ['fi', 'float', '6,6', 6.6],
    ['fi', 'float', '−1 234,5', -1234.5],
    ['fr', 'decimal', '1\u202F234,50', 'decimal 1234.5'],
    ['de', 'float', '1.234,5', 1234.5],
    ['de', 'float', '1.234.567', 1234567],
    ['de', 'float', '6.6', 6.6],
    ['de', 'float', '0.125', 0.125],
    ['de', 'float', '1e3', 1000],
    ['de', 'float', '1.234', MISMATCH],
    ['de', 'int', '1.234', 1234],
    ['de', 'int', '6,6', MISMATCH],
    ['de', 'float', '1,234.5', MISMATCH],
    ['de-CH', 'float', "1'234.5", 1234.5],
    ['en', 'float', '1,234.5', 1234.5],
    ['en', 'float', '1.234', 1.234],
    ['en', 'float', '6,6', MISMATCH],
    ['en', 'float', '0,125', MISMATCH],
    ['en', 'int', '3x', MISMATCH],
    ['en', 'int', '1_000', MISMATCH],
    ['en', 'int', ' 5.0 ', 5],
    ['en', 'int', ' ', null],
    ['en-IN', 'int', '12,34,567', 1234567],
    ['ar-EG', 'float', '١٢٫٥', 12.5],
    ['en', 'bigint', '9,007,199,254,740,993', 9007199254740993n],
    ['en', 'date', '03/04/2024', '2024-03-04'],
    ['en-GB', 'date', '03/04/2024', '2024-04-03'],
    ['de', 'date', '3.4.2024', '2024-04-03'],
    ['ja', 'date', '2024/4/3', '2024-04-03'],
    ['de', 'date', '2024-04-03', '2024-04-03'],
    ['de', 'date', '03/04/2024', MISMATCH],
    ['de', 'date', '3.4.24', MISMATCH],
    ['de', 'date', '30.2.2024', MISMATCH],
    ['de', 'date', '2024-04-03T23:00:00Z', MISMATCH],
    ['de', 'datetime', '3.4.2024, 18:30', at('2024-04-03T18:30Z')],
    ['en', 'datetime', '4/3/2024 12:30 AM', at('2024-04-03T00:30Z')],
    ['en', 'datetime', '4/3/2024 13:30 PM', MISMATCH],
    ['en', 'boolean', 'ON', true],
    ['en', 'boolean', 0, false],
    ['en', 'boolean', 'maybe', MISMATCH],
    ['en', 'string', 0, '0'],
    ['en', 'string', ['a', 'a'], 'a'],
    ['en', 'string', ['a', 'b'], MISMATCH],
    ['en', 'string', { a: 'b' }, MISMATCH],
    ['en', 'string', 'a\0', MISMATCH],
    ['en', 'binary', 'AQI=', Buffer.from([1, 2])],
    ['en', 'binary', 'photo.png', MISMATCH],
    ['en', 'json', '{"a":1,"__proto__":{"b":2}}', { a: 1 }],
    ['en', 'json', '{a}', MISMATCH],
  ])('in %s, as a %s: %p', (locale, type, raw, expected) => {
    expect(shown(parseValue(type, raw, { locale }))).toEqual(expected);
  });

  it('reads a time without an offset in the zone, and refuses one that the clocks skip or repeat', () => {
    const parse = (text: string, timeZone = 'America/Los_Angeles') => parseValue('datetime', text, { timeZone });

    expect(parse('2024-03-10T03:30')).toEqual(at('2024-03-10T10:30Z'));
    expect(parse('2024-03-10T02:30')).toBe(MISMATCH);
    expect(parse('2024-11-03T01:30')).toBe(MISMATCH);
    expect(parse('2024-11-03T01:30-08:00')).toEqual(at('2024-11-03T09:30Z'));
    expect(parse('2018-11-04', 'America/Sao_Paulo')).toEqual(at('2018-11-04T03:00Z'));
  });

  it('comes back the same from the text of its input, in any locale', () => {
    const decimals = fc.tuple(fc.bigInt(-(10n ** 7n), 10n ** 7n), fc.nat(6)).map(([n, e]) => new Decimal(`${n}e-${e}`));
    const dates = fc.date({ min: at('1900-01-01'), max: at('2100-01-01'), noInvalidDate: true });
    const typed = fc.oneof(
      fc.tuple(
        fc.constant('float'),
        fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
      ),
      fc.tuple(fc.constant('float'), decimals.map(Number)),
      fc.tuple(fc.constant('decimal'), decimals),
      fc.tuple(fc.constant('int'), fc.maxSafeInteger()),
      fc.tuple(fc.constant('bigint'), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
      fc.tuple(fc.constant('datetime'), dates),
    ) as fc.Arbitrary<[LogicalType, unknown]>;

    const locales = fc.constantFrom('en', 'de', 'fr', 'es', 'fi', 'de-CH', 'ar-EG', 'hi');
    const property = fc.property(typed, locales, ([type, value], locale) => {
      const options = { locale, timeZone: 'Asia/Kathmandu' };
      expect(shown(parseValue(type, formatValue(type, value, options), options))).toEqual(shown(value));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('never throws, and gives only what the strict conversion accepts', () => {
    const nearMisses = fc.string({ unit: fc.constantFrom(...'0129.,-+e:/TZ ') });
    const raws = fc.oneof(nearMisses, fc.string({ unit: 'binary' }), fc.jsonValue());
    const property = fc.property(fc.constantFrom(...TYPES), raws, (type, raw) => {
      const value = parseValue(type, raw, { locale: 'de' });
      if (value !== MISMATCH) expect(convertValue(type, value)).toBe(value);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
