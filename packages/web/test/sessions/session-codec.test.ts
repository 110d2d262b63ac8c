import { Decimal } from '@sangreal/validation';
import { SessionCodec } from '@sangreal/web';
import fc from 'fast-check';

const codec = new SessionCodec();
const roundTrip = (value: unknown, through = codec) => through.decode(through.encode(value, 'value'));

it.each([
  [{ a: [1, 'x', null, true] }, '1:{"a":[1,"x",null,true]}'],
  [new Date(5), '1:{"$":"Date","value":5}'],
  [2n ** 64n, '1:{"$":"bigint","value":"18446744073709551616"}'],
  [new Decimal('0.10000000000000000001'), '1:{"$":"Decimal","value":"0.10000000000000000001"}'],
  [Buffer.of(0, 255), '1:{"$":"Buffer","value":"AP8="}'],
  [new Map([[1, new Set([NaN])]]), '1:{"$":"Map","value":[[1,{"$":"Set","value":[{"$":"number","value":"NaN"}]}]]}'],
  [{ $: 'Date' }, '1:{"$":"object","value":[["$","Date"]]}'],
])('stores value %# in format 1', (value, text) => {
  expect(codec.encode(value, 'value')).toBe(text);
  expect(codec.decode(text)).toEqual(value);
});

it('gives back any data as it was', () => {
  const key = fc.oneof(fc.constantFrom('$', 'value'), fc.string());
  const values = [
    fc.string({ unit: 'binary' }),
    fc.double().filter((n) => !Object.is(n, -0)),
    fc.constantFrom(null, undefined, true),
  ];
  const data = fc.anything({
    key,
    values,
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    maxDepth: 3,
  });

  fc.assert(
    fc.property(data, (value) => void expect(roundTrip(value)).toEqual(value)),
    { seed: 4, numRuns: 300 },
  );
});

class Money {
  constructor(readonly cents: number) {}
}

it('keeps the data of an object of another class, and the class of a type that was added', () => {
  const extended = new SessionCodec();
  extended.addType({
    name: 'Money',
    test: (v) => v instanceof Money,
    encode: (m: Money) => m.cents,
    decode: (n: number) => new Money(n),
  });

  expect(roundTrip([new Money(1), { secret: 1, toJSON: () => 'shown' }])).toEqual([{ cents: 1 }, 'shown']);
  expect(roundTrip(new Money(1), extended)).toBeInstanceOf(Money);
});

it('refuses a circle, a promise, and a later format', () => {
  const circle: any = {};
  circle.self = circle;

  expect(() => roundTrip(circle)).toThrow('contains itself');
  expect(() => roundTrip(Promise.resolve())).toThrow('holds a promise');
  expect(() => codec.decode('2:{}')).toThrow('later release');
});
