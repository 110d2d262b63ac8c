import {
  Command,
  declareProperty,
  POLICY,
  Property,
  Validateable,
  validateObject,
  type PropertyKind,
} from '@sangreal/validation';
import { check, codes } from '../support/fixtures';

class Link extends Command {
  @Property({ maxSize: 3 }) name: string = 'a';
  @Property() next?: Link;
}

describe('validation', () => {
  it('needs no promise when no rule waits', () => {
    expect([validateObject(new Link()), validateObject(Link.bind({ next: { name: 'long' } }))]).toEqual([true, false]);
  });

  it('cascades once through a cycle, unless told not to', async () => {
    const first = Link.bind({ next: { name: 'long' } });
    first.next!.next = first;

    expect([await first.validate(), codes(first), codes(first.next!)]).toEqual([
      false,
      ['next.name:maxSize.exceeded'],
      ['name:maxSize.exceeded'],
    ]);
    expect(validateObject(first, { deep: false })).toBe(true);
  });

  it('checks an object literal that stands for a nested class', async () => {
    expect(await check(Link, { next: { name: 'long' } })).toEqual(['next.name:maxSize.exceeded']);
    expect(await check(Link, { next: 'text' })).toEqual(['next:typeMismatch']);
  });

  it('refuses to check a field that does not exist', async () => {
    await expect(new Link().validate(['nmae'])).rejects.toThrow('Link has no property "nmae". Did you mean "name"?');
  });

  it('waits for beforeValidate', async () => {
    class Shortened extends Link {
      async beforeValidate() {
        this.name = await Promise.resolve(this.name.slice(0, 3));
      }
    }
    expect(await check(Shortened, { name: 'longer' })).toEqual([]);
  });

  it("checks a column's limit last, and keeps such a value from the database", async () => {
    const isUnique = jest.fn(() => true);
    class Row extends Validateable {
      static override [POLICY] = { isUnique, limits: () => ({ max: 2 ** 31 - 1 }) };
      @Property({ unique: true }) a?: number;
      @Property({ max: 5 }) b?: number;
    }
    expect(await check(Row, { a: 2 ** 31, b: 2 ** 31 })).toEqual(['a:max.exceeded', 'b:max.exceeded']);
    expect(isUnique).not.toHaveBeenCalled();
  });
});

describe('work that binding defers', () => {
  const load = jest.fn(async (id: unknown) => (id === '1' ? { id: 1 } : null));
  const kind: PropertyKind = {
    name: 'row',
    shape: 'one',
    bind: (field) =>
      field.defer(async () => {
        const row = await load(field.value);
        if (row) field.assign(row);
        else field.reject('notFound');
      }),
  };

  class Album extends Validateable {
    artist?: object;
  }
  declareProperty(Album.prototype, 'artist', { kind });
  beforeEach(() => load.mockClear());

  it('runs once, when validation starts', async () => {
    const album = Album.bind({ artist: '1' });
    expect(load).not.toHaveBeenCalled();

    expect(await Promise.all([album.validate(), album.validate()])).toEqual([true, true]);
    expect([album.artist, load.mock.calls.length]).toEqual([{ id: 1 }, 1]);
  });

  it('may reject the value, for every later validation', async () => {
    const album = Album.bind({ artist: '2' });
    await album.validate();
    await album.validate();
    expect(codes(album)).toEqual(['artist:notFound']);
  });

  it('does not reject a field that was bound again', async () => {
    expect(await Album.bind({ artist: '2' }).bind({ artist: '1' }).validate()).toBe(true);
  });

  it('is tried again after it throws', async () => {
    const album = Album.bind({ artist: '1' });
    load.mockRejectedValueOnce(new Error('No connection'));

    await expect(album.validate()).rejects.toThrow('No connection');
    expect(await album.validate()).toBe(true);
  });
});
