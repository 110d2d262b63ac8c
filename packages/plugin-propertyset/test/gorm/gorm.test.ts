import { beginSandbox } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { BelongsTo, Domain, Property, withTransaction, type One } from 'sangreal';
import { IllegalPropertyError, PropertySetManager } from 'sangreal/propertyset';
import { boot, signal, type Booted } from '../support/boot';
import { propertySetContract } from '../support/contract';

class Album extends Domain {
  @Property() title: string = 'Blue';
}

class LiveAlbum extends Album {}

class Song extends Domain {
  @BelongsTo(() => Album) album!: One<Album>;
}

class Visitor extends Domain<string> {
  static mapping = { id: { generator: 'uuid' } };
}

class Seat extends Domain<unknown> {
  @Property() row!: string;
  @Property() place!: number;
  static mapping = { id: { composite: ['row', 'place'] } };
}

const saved = (object) => object.save({ failOnError: true });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const rolledBack = (work) =>
  withTransaction(async (status) => {
    await work(status);
    status.setRollbackOnly();
  });

describeEachDatabase('gorm', (databases) => {
  let app: Booted;
  let lastId = 0;
  const create = () => PropertySetManager.getInstance('gorm', { entityId: ++lastId, entityName: 'Address' });
  const entries = async (where) => Number((await app.sql(`SELECT count(*) FROM propertyentry WHERE ${where}`))[0][0]);

  beforeAll(async () => {
    app = await boot(await databases.create(), { domain: [Album, LiveAlbum, Song, Visitor, Seat] });
  });
  afterAll(() => app?.stop());

  describe('the contract', () => propertySetContract(create));

  it("keeps each type in its table, under JIRA's names", async () => {
    const set = app.service.getPropertySet(10010, 'Format');
    await set.setAll({ on: true, ratio: 1.5, name: 'x' });
    await set.setProperties('props', { 'a b': 'é' });

    const stored = (table) =>
      app.sql(`SELECT entity_id, property_key, propertytype, propertyvalue FROM propertyentry e
               JOIN ${table} v ON v.id = e.id WHERE entity_name = 'Format'`);
    expect(await stored('propertynumber')).toEqual([['10010', 'on', '1', '1']]);
    expect(await stored('propertydecimal')).toEqual([['10010', 'ratio', '4', '1.5']]);
    expect(await stored('propertystring')).toEqual([['10010', 'name', '5', 'x']]);
    expect(await stored('propertydata')).toEqual([['10010', 'props', '11', 'a\\ b=\\u00e9\n']]);
  });

  it('tells entities apart exactly, and refuses one that is illegal', async () => {
    const owners: any[] = [
      [1, 'User'],
      [1, 'user'],
      ['01', 'User'],
      ['a', 'User'],
      [0, 'User'],
      [2n ** 63n - 1n, 'User'],
      [2n ** 63n - 2n, 'User'],
    ];
    for (const [index, [id, name]] of owners.entries()) await app.service.getPropertySet(id, name).setInt('n', index);

    for (const [index, [id, name]] of owners.entries()) {
      expect(await app.service.getPropertySet(String(id), name).getAll()).toEqual({ n: index });
    }
    expect(await app.service.findEntityIds('User', 'n')).toEqual([0, '01', 'a', 1, 2n ** 63n - 2n, 2n ** 63n - 1n]);

    for (const [id, name] of [
      [1.5, 'A'],
      ['', 'A'],
      [undefined, 'A'],
      [null, 'A'],
      ['x'.repeat(255), 'A'],
      [1, ''],
      [1],
    ] as any) {
      expect(() => app.service.getPropertySet(id, name)).toThrow(IllegalPropertyError);
    }
  });

  it('reads in one query, and writes many keys in as many as it writes few', async () => {
    const values = (count) => Object.fromEntries(times(count, (n) => [`k${n}`, n % 2 ? n : `v${n}`]));
    const [few, many] = [create(), create()];

    const cost = (await app.statements(() => few.setAll(values(2)))).length;
    expect(await app.statements(() => many.setAll(values(300)))).toHaveLength(cost);

    for (const read of [() => many.getInt('k1'), () => many.getAll(), () => many.getKeys(), () => many.exists('x')]) {
      expect(await app.statements(read)).toHaveLength(1);
    }
    expect(await many.getAll()).toEqual(values(300));
  });

  it('loads the sets of many entities, and finds those with a value, in one query each', async () => {
    const day = new Date(1234);
    const values = ['dark', 'Dark', 1, 1n, 1.5, true, day, { a: 1, b: 2 }, null, 'dark'];
    for (const [id, theme] of values.entries()) await app.service.getPropertySet(id, 'Many').setAll({ theme });

    let sets;
    const ids = times(3000, (id) => id);
    expect(await app.statements(async () => (sets = await app.service.getAll(ids, 'Many')))).toHaveLength(1);
    expect([sets.size, sets.get(4), sets.get(2999)]).toEqual([3000, { theme: 1.5 }, {}]);

    const find = (value) => app.service.findEntityIds('Many', 'theme', value);
    expect(await app.statements(() => find('dark'))).toHaveLength(1);
    expect(await Promise.all(['dark', 1, 1.5, true, day, { b: 2, a: 1 }, null, '1'].map(find))).toEqual([
      [0, 9],
      [2, 3],
      [4],
      [5],
      [6],
      [7],
      [8],
      [],
    ]);
    await expect(find(undefined)).rejects.toThrow(IllegalPropertyError);
  });

  it('joins the current transaction, and lets it go on after a refusal', async () => {
    const set = create();
    await set.setInt('a', 1);

    await rolledBack(async () => {
      await set.setAll({ a: 2, b: 2 });
      expect(await set.getAll()).toEqual({ a: 2, b: 2 });
    });
    await withTransaction(async () => {
      await expect(set.setAll({ '0': 1, a: 'text' })).rejects.toThrow('"a" is INT');
      await set.setInt('c', 3);
    });
    expect(await set.getAll()).toEqual({ a: 1, c: 3 });
  });

  it('leaves one entry, with its value, when transactions race on new keys', async () => {
    const set = create();
    await Promise.all(
      times(8, (n) => withTransaction(() => set.setAll({ a: n, b: n }).then(() => set.increment('n')))),
    );

    const { a, b, n } = await set.getAll();
    expect([a, n, await entries(`entity_name = 'Address' AND entity_id = ${lastId}`)]).toEqual([b, 8, 3]);
  });

  it('leaves no value without its entry', async () => {
    const set = create();
    await set.setAll({ a: 1, b: 2 });
    await Promise.all(times(12, (n) => (n % 3 ? set.setInt('a', n) : set.remove())));

    expect(await entries('propertytype < 4 AND id NOT IN (SELECT id FROM propertynumber)')).toBe(0);
    expect(await app.sql('SELECT id FROM propertynumber WHERE id NOT IN (SELECT id FROM propertyentry)')).toEqual([]);
  });

  it('goes on from a default when it is the first member of an aggregate', async () => {
    const defaults = PropertySetManager.getInstance('map', { map: { size: 10 }, readOnly: true });
    const set = PropertySetManager.getInstance('aggregate', { propertySets: [create(), defaults] });
    await Promise.all(times(4, () => set.increment('size')));
    expect(await set.getInt('size')).toBe(14);
  });

  describe('cached', () => {
    const cached = () => PropertySetManager.getInstance('cached', { propertySet: create() });

    it('answers from memory after a write or a read', async () => {
      const set = cached();
      await set.setInt('a', 1);
      await withTransaction(() => set.exists('b'));
      expect(
        await app.statements(async () => expect([await set.getInt('a'), await set.getInt('b')]).toEqual([1, 0])),
      ).toEqual([]);
    });

    it('never keeps what was rolled back', async () => {
      const set = cached();
      await set.setAll({ a: 1, b: 1 });

      await rolledBack(async () => {
        await withTransaction(() => set.setInt('a', 2));
        await set.remove('b');
        await app.service.getPropertySet(lastId, 'Address').setInt('c', 2);
        expect([await set.getInt('a'), await set.getInt('b'), await set.getInt('c')]).toEqual([2, 0, 2]);
      });
      await rolledBack(async () => {
        await app.service.getPropertySet(lastId, 'Address').setInt('d', 2);
        expect(await set.getInt('d')).toBe(2);
      });
      await withTransaction(async (status) => {
        const savepoint = await status.createSavepoint();
        await set.increment('a');
        await status.rollbackToSavepoint(savepoint);
      });

      const rollBack = beginSandbox(app.application);
      await set.setInt('a', 5);
      expect(await set.getInt('a')).toBe(5);
      await rollBack();

      expect(await Promise.all([...'abcd'].map((key) => set.getInt(key)))).toEqual([1, 1, 0, 0]);
      expect(await app.statements(() => set.getInt('a'))).toEqual([]);
    });

    it('shows others a write only once it is committed', async () => {
      const set = cached();
      const [written, read] = [signal(), signal()];
      await set.setInt('a', 1);

      const writing = withTransaction(async () => {
        await set.setInt('a', 2);
        written.give();
        await read.promise;
      });
      await written.promise;

      // On SQLite the reader waits for the commit.
      const reading = set.getInt('a');
      if (databases.kind !== 'sqlite') expect(await reading).toBe(1);
      read.give();
      await Promise.all([writing, reading]);
      expect(await set.getInt('a')).toBe(2);
    });
  });

  describe('on a domain object', () => {
    it('is the set of its class and id, once it is saved', async () => {
      const album = Album.create();
      expect(() => album.propertySet).toThrow('This Album is not saved');

      await (await saved(album)).propertySet.setInt('plays', 3);
      expect(await app.service.getPropertySet(album.id, 'Album').getInt('plays')).toBe(3);
      expect(JSON.stringify(album)).not.toContain('propertySet');
    });

    it('works for subclasses, uuids and composite ids, and goes with the object', async () => {
      const objects = [];
      for (const object of [LiveAlbum.create(), Visitor.create(), Seat.create({ row: 'A', place: 1 })])
        objects.push(await saved(object));
      for (const object of objects) await object.propertySet.setString('mark', object.constructor.name);

      const sets = await app.service.getAll([...objects, await Seat.first()]);
      expect([...sets.values()].map(({ mark }) => mark)).toEqual(['LiveAlbum', 'Visitor', 'Seat', 'Seat']);
      expect(await app.service.findEntityIds(Album, 'mark')).toEqual([objects[0].id]);
      expect(await app.service.findEntityIds(Visitor, 'mark', 'Visitor')).toEqual([objects[1].id]);

      for (const object of objects) await object.delete();
      expect(() => objects[0].propertySet).toThrow('is not saved');
      expect(await entries("property_key = 'mark'")).toBe(0);
    });

    it.each([
      ['delete', (album) => album.delete()],
      ['deleteAll', (album) => Album.where({ id: album.id }).deleteAll()],
    ])('is removed by %s, with those of what it owns, unless that is rolled back', async (key, remove) => {
      const [album, other] = [await saved(LiveAlbum.create()), await saved(Album.create())];
      const song = await saved(Song.create({ album }));
      for (const object of [album, song, other]) await object.propertySet.setInt(key, 1);

      await rolledBack(() => remove(album));
      expect(await entries(`property_key = '${key}'`)).toBe(3);

      await remove(album);
      expect([await entries(`property_key = '${key}'`), await other.propertySet.getInt(key)]).toEqual([1, 1]);
    });
  });
});
