import fc from 'fast-check';
import { Decimal, html } from 'sangreal';
import { decodeValue, encodeKey, encodeValue } from '../src/codec';
import { Album, boot } from './support';

describe('keys and values', () => {
  it('gives different keys to look-alikes', () => {
    const keys = [
      ...[
        1,
        '1',
        1n,
        new Decimal(1),
        new Date(1),
        true,
        'true',
        0,
        -0,
        NaN,
        null,
        undefined,
        'null',
        '',
        '\ud800',
        '\ufffd',
      ],
      ...[[], {}, new Set(), new Map(), [1], ['1'], { 0: 1 }, new Set([1]), ['a,b'], ['a', 'b'], { a: undefined }],
      ...[['bigint', '1'], ['undefined'], Buffer.from('a'), 'YQ==', html`a`, 'a'],
    ];
    expect(new Set(keys.map((key) => encodeKey('c', key))).size).toBe(keys.length);
    expect(encodeKey('c', { a: 1, b: 2 })).toBe(encodeKey('c', { b: 2, a: 1 }));
  });

  it('brings any plain value back as it was', () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      stringUnit: 'binary',
    });
    fc.assert(
      fc.property(anything, (value) => void expect(decodeValue(encodeValue('c', value))).toEqual(value)),
      { seed: 10, numRuns: 200 },
    );

    const others = [
      new Decimal('0.10000000000000000000001'),
      Buffer.from([0, 255]),
      html`<b>`,
      JSON.parse('{"__proto__":1}'),
    ];
    expect(decodeValue(encodeValue('c', others))).toEqual(others);
  });

  it('knows a domain object by its class and id, and refuses to keep one', async () => {
    const { cache } = await boot();
    const album = await Album.create({ title: 'Blue' }).save();
    await cache.get(album, () => 'kept');

    expect([await cache.get(await Album.get(album.id), () => 0), await cache.get(album.id, () => 0)]).toEqual([
      'kept',
      0,
    ]);
    await expect(cache.get(Album.create(), () => 0)).rejects.toThrow('key, which is an unsaved Album');
    await expect(cache.get('all', async () => ({ top: await Album.list() }))).rejects.toThrow(
      'value.top[0], which is the domain object Album',
    );
  });

  it.each([
    [new URL('http://localhost'), 'an instance of URL'],
    [{ run() {} }, 'value.run, which is a function'],
    [Object.assign([1], { totalCount: 9 }), 'the property "totalCount"'],
    [((list) => (list.push(list), list))([]), 'a circular reference'],
  ])('refuses what would not come back the same: %#', (value, message) => {
    expect(() => encodeValue('c', value)).toThrow(message);
  });
});
