import fc from 'fast-check';
import {
  DuplicatePropertyKeyError,
  IllegalPropertyError,
  InvalidPropertyTypeError,
  PropertySetManager,
  PropertyType,
  type PropertySet,
} from 'sangreal/propertyset';

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));

/** For each accessor: its code, what a missing key reads as, and values that must come back exactly. */
export const TYPES: [string, number, unknown, unknown[]][] = [
  ['Boolean', 1, false, [true, false]],
  ['Int', 2, 0, [7, 0, 2 ** 31 - 1, -(2 ** 31)]],
  ['Long', 3, 0n, [2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)]],
  ['Double', 4, 0, [0.1 + 0.2, 2, Number.MAX_VALUE, Number.MIN_VALUE, -1e-300, 2 ** 53 + 2]],
  ['String', 5, null, ['Pine Avenue', '', ' x ', '007', '🍕'.repeat(255), `'"\\?$1%_`]],
  ['Text', 6, null, ['short', '\uFEFFa\r\nb', '🍕é'.repeat(200_000)]],
  [
    'Date',
    7,
    null,
    [
      '2024-03-10T02:30:00.123Z',
      '1969-12-31T23:59:59.999Z',
      '1000-01-01T00:00:00.000Z',
      '9999-12-31T23:59:59.999Z',
    ].map((text) => new Date(text)),
  ],
  ['Object', 8, null, [{ b: [1, null, '🍕\0\uD800'], a: { c: 1.5 } }, [], 'text', 0, false]],
  [
    'XML',
    9,
    null,
    [
      '<a b="🍕">é &amp;</a>',
      '<?xml version="1.0" encoding="ISO-8859-1"?>\r\n<!DOCTYPE a [<!ENTITY e "x">]><a>é&e;</a>',
    ],
  ],
  ['Data', 10, null, [ALL_BYTES, Buffer.alloc(0), Buffer.from([0xac, 0xed, 0, 5]), Buffer.alloc(1_000_000, ALL_BYTES)]],
  ['Properties', 11, null, [{ 'a.b': ' 1', a: '', '#x =': 'é🍕\n\\', '': 'y ' }, {}, JSON.parse('{"__proto__":"x"}')]],
];

const circle: any = {};
circle.self = circle;

const ILLEGAL: [string, unknown[]][] = [
  ['Boolean', [1, 'true', undefined]],
  ['Int', [2 ** 31, 1.5, NaN, '1', 1n]],
  ['Long', [2n ** 63n, 2 ** 53, 1.5, '1']],
  ['Double', [NaN, Infinity, '1.5']],
  ['String', ['x'.repeat(256), 'a\0', '\uD800', 5]],
  ['Text', ['a\0', '\uDC00', {}]],
  ['Date', [new Date(NaN), '2024-01-01', 0, new Date('+010000-01-01')]],
  ['Object', [new Date(), { a: 1n }, [undefined], { a: NaN }, new Map(), circle, () => 1]],
  ['XML', ['', 'text', '<a>', '<a/><b/>', '<a>&nbsp;</a>']],
  ['Data', ['bytes', [1]]],
  ['Properties', [{ a: 1 }, ['a'], 'a=b']],
];

// Comparing large values member by member is slow, and their differences are unreadable.
const printed = (value: unknown) =>
  Buffer.isBuffer(value)
    ? `bytes ${value.toString('base64')}`
    : typeof value === 'object'
      ? JSON.stringify([value?.constructor.name, value])
      : value;

/** What every implementation promises. `create` gives an empty set. */
export function propertySetContract(create: () => PropertySet): void {
  let set: PropertySet & Record<string, any>;
  beforeEach(() => void (set = create()));

  it.each(TYPES)('gives back each %s exactly, and keeps its key for null', async (name, code, missing, values) => {
    expect([await set[`get${name}`]('k'), await set.getType('k'), await set.exists('k')]).toEqual([missing, 0, false]);

    for (const value of values) {
      await set[`set${name}`]('k', value);
      expect(printed(await set[`get${name}`]('k'))).toBe(printed(value));
      expect(printed(await set.getAsActualType('k'))).toBe(printed(value));
    }

    await set[`set${name}`]('k', null);
    expect([await set[`get${name}`]('k'), await set.getAsActualType('k')]).toEqual([missing, null]);
    expect([await set.getType('k'), await set.exists('k'), set.supportsType(code as any)]).toEqual([code, true, true]);
  });

  it('gives back random text, doubles and records', async () => {
    const text = fc.string({ unit: 'binary', maxLength: 30 });
    const storable = text.map((value) => value.replaceAll('\0', ''));
    const values = fc.tuple(storable, fc.double({ noNaN: true, noDefaultInfinity: true }), fc.dictionary(text, text));

    const roundTrip = fc.asyncProperty(values, async ([string, double, record]) => {
      await Promise.all([
        set.setString(`s${string}`, string),
        set.setDouble('d', double),
        set.setProperties('p', record),
      ]);
      expect([await set.getString(`s${string}`), await set.getDouble('d')]).toEqual([string, double + 0]);
      expect(await set.getProperties('p')).toEqual({ ...record });
    });
    await fc.assert(roundTrip, { seed: 6, numRuns: 25 });
  });

  it('refuses an illegal value or key, and changes nothing', async () => {
    for (const [name, values] of ILLEGAL) {
      for (const value of values) await expect(set[`set${name}`]('k', value)).rejects.toThrow(IllegalPropertyError);
    }
    for (const key of ['', 'k'.repeat(256), 'a\0', '\uD800', undefined, 5] as any[]) {
      await expect(set.setInt(key, 1)).rejects.toThrow(IllegalPropertyError);
      await expect(set.getInt(key)).rejects.toThrow(IllegalPropertyError);
      expect(set.isSettable(key)).toBe(false);
    }
    expect(await set.getKeys()).toEqual([]);
  });

  it('keeps one type for a key until it is removed', async () => {
    await set.setInt('k', 1);
    await expect(set.setLong('k', 2)).rejects.toThrow(DuplicatePropertyKeyError);
    await expect(set.setString('k', null)).rejects.toThrow('"k" is INT, so it cannot be set as STRING');
    await expect(set.getBoolean('k')).rejects.toThrow(InvalidPropertyTypeError);
    expect(await set.getInt('k')).toBe(1);

    await set.remove('k');
    await set.setLong('k', 2);
    expect(await set.getLong('k')).toBe(2n);
  });

  it('tells keys apart exactly, sorts them, and takes a prefix literally', async () => {
    await set.setAll({ b: 1, 'a%': 'x', a_: 2, ab: 'y', Ab: 3, 'a ': 4, a: 5, ä: 6, '😀': 7, '🍕': 8, ｚ: 9 });
    await set.setInt('__proto__', 10);

    expect(await set.getKeys()).toEqual(['Ab', '__proto__', 'a', 'a ', 'a%', 'a_', 'ab', 'b', 'ä', 'ｚ', '🍕', '😀']);
    expect(await set.getKeys({ prefix: 'a%' })).toEqual(['a%']);
    expect(await set.getKeys({ prefix: 'a', type: PropertyType.STRING })).toEqual(['a%', 'ab']);
    expect(Object.entries(await set.getAll({ prefix: '_' }))).toEqual([['__proto__', 10]]);
    await expect(set.getKeys('a' as any)).rejects.toThrow('is not a filter');
  });

  it('removes one key or all of its own, but not all for an undefined key', async () => {
    const other = create();
    await other.setInt('a', 9);
    await set.setAll({ a: 1, b: 'x' });

    await set.remove('missing');
    await set.remove('a');
    await expect(set.remove(undefined)).rejects.toThrow(IllegalPropertyError);
    expect(await set.getAll()).toEqual({ b: 'x' });

    await set.remove();
    expect([await set.getAll(), await set.getString('b'), await other.getAll()]).toEqual([{}, null, { a: 9 }]);
  });

  it("takes a type from the value, unless the key's own can hold it", async () => {
    const values = {
      a: true,
      b: 1,
      c: 1n,
      d: 1.5,
      e: 'x',
      f: 'x'.repeat(256),
      g: new Date(5),
      h: { a: 1 },
      i: Buffer.from('x'),
      j: 2 ** 40,
    };
    for (const [key, value] of Object.entries(values)) await set.setAsActualType(key, value);

    expect(await Promise.all(Object.keys(values).map((key) => set.getType(key)))).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8, 10, 4,
    ]);
    expect(await set.getAll()).toEqual(values);

    await set.setAll({ c: 2, d: 2, f: 'short', g: null });
    expect([await set.getLong('c'), await set.getDouble('d'), await set.getText('f'), await set.getDate('g')]).toEqual([
      2n,
      2,
      'short',
      null,
    ]);
    await expect(set.setAsActualType('b', 1.5)).rejects.toThrow(DuplicatePropertyKeyError);
    await expect(set.setAsActualType('z', undefined)).rejects.toThrow(IllegalPropertyError);
  });

  it('sets all or none', async () => {
    await set.setInt('m', 1);
    await expect(set.setAll({ a: 1, m: 'text', z: 1 })).rejects.toThrow(DuplicatePropertyKeyError);
    await expect(set.setAll({ m: 2, z: NaN })).rejects.toThrow(IllegalPropertyError);
    expect(await set.getAll()).toEqual({ m: 1 });
  });

  it('shares no value with its caller', async () => {
    const values = { list: [1], bytes: Buffer.from([1]), day: new Date(1) };
    const spoil = ({ list, bytes, day }: any) => [list.push(2), bytes.fill(9), day.setTime(9)];

    const writing = set.setAll(values);
    spoil(values);
    await writing;
    spoil(await set.getAll());
    expect(await set.getAll()).toEqual({ list: [1], bytes: Buffer.from([1]), day: new Date(1) });
  });

  it('counts every one of many increments at once', async () => {
    const results = await Promise.all(Array.from({ length: 20 }, () => set.increment('n')));
    expect(results.toSorted((a: any, b: any) => a - b)).toEqual(Array.from({ length: 20 }, (_, index) => index + 1));
    expect(await set.getInt('n')).toBe(20);
  });

  it('increments within the type, or not at all', async () => {
    await set.setAll({ int: 2 ** 31 - 1, long: 2n ** 63n - 2n, double: 0.5, text: 'x' });

    expect([await set.increment('long'), await set.increment('double', -2), await set.increment('new', 5n)]).toEqual([
      2n ** 63n - 1n,
      -1.5,
      5n,
    ]);
    for (const [key, by] of [
      ['int', 1],
      ['int', -0.5],
      ['long', 1],
      ['long', -0.5],
      ['double', NaN],
    ] as const) {
      await expect(set.increment(key, by)).rejects.toThrow(IllegalPropertyError);
    }
    await expect(set.increment('text')).rejects.toThrow(DuplicatePropertyKeyError);
    expect(await set.getAll()).toEqual({ int: 2 ** 31 - 1, long: 2n ** 63n - 1n, double: -1.5, text: 'x', new: 5n });
  });

  it('lets one type win when writers race on a new key', async () => {
    const writes = Array.from({ length: 8 }, (_, index) => (index % 2 ? set.setInt('k', 1) : set.setString('k', '1')));
    const refusals = (await Promise.allSettled(writes)).flatMap((result) =>
      result.status === 'rejected' ? result.reason.code : [],
    );

    expect(refusals).toEqual(Array(4).fill('E_DUPLICATE_PROPERTY_KEY'));
    expect(String(await set.getAsActualType('k'))).toBe('1');
  });

  it('obeys a schema', async () => {
    const properties = {
      theme: { types: [PropertyType.STRING], values: ['light', 'dark'] },
      ratio: { types: [PropertyType.DOUBLE], validator: async (value) => value <= 2 },
    };
    set.setSchema({ properties });

    await set.setAll({ theme: 'dark', ratio: 2 });
    await expect(set.setString('them', 'dark')).rejects.toThrow('no property "them". Did you mean "theme"?');
    await expect(set.setString('theme', 'blue')).rejects.toThrow("It allows 'light', 'dark'");
    await expect(set.increment('ratio')).rejects.toThrow(IllegalPropertyError);
    expect([await set.getString('theme'), await set.getDouble('ratio')]).toEqual(['dark', 2]);
    expect([set.isSettable('theme'), set.isSettable('constructor')]).toEqual([true, false]);

    await set.remove('theme');
    await expect(set.setText('theme', 'dark')).rejects.toThrow('makes "theme" STRING, not TEXT');
    set.setSchema({ properties, restricted: false });
    await set.setInt('other', 1);
    expect(await set.getKeys()).toEqual(['other', 'ratio']);
  });

  it('is cloned with its types, over whatever the target held', async () => {
    const source: any = PropertySetManager.getInstance('memory');
    for (const [name, , , [value]] of TYPES) await source[`set${name}`](name, value);
    await set.setAll({ Int: 'of another type', old: 1 });
    expect(await set.getInt('old')).toBe(1);

    const copy = PropertySetManager.getInstance('memory');
    await PropertySetManager.clone(source, set);
    await PropertySetManager.clone(set, set);
    await PropertySetManager.clone(set, copy);

    expect([await copy.getAll(), await set.exists('old')]).toEqual([await source.getAll(), false]);
    for (const [name, code] of TYPES) expect(await copy.getType(name)).toBe(code);
  });

  it('stays whole when a clone into it is refused', async () => {
    await set.setInt('kept', 1);
    set.setSchema({ properties: { a: { values: [1] } } });

    const source = PropertySetManager.getInstance('map', { map: { a: 2 } });
    await expect(PropertySetManager.clone(source, set)).rejects.toThrow(IllegalPropertyError);
    expect(await set.getAll()).toEqual({ kept: 1 });
  });
}
