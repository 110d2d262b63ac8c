import { inspect } from 'node:util';
import { Domain, OptimisticLockingError, Reference, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { markUntrusted, Property, ValidationError } from '@sangreal/validation';
import { Album, Artist, Label, MUSIC, savedAlbum, savedArtist, Song, titlesOf } from '../support/music';
import { codesOf, storeForSuite, strictly } from '../support/store';

class User extends Domain {
  @Property({ unique: true }) login!: string;
  @Property() password: string = 'hunter2';
  @Property() group: string = 'init';
  @Property() visits?: bigint;
  @Reference(() => User, { cascade: 'save-update' }) partner!: One<User | null>;
  greeting = 'Hello';
}

describeEachDatabase('saving', (databases) => {
  const store = storeForSuite(databases, [...MUSIC, User]);

  it('inserts with one statement, and gives the object its id and version', async () => {
    const artist = Artist.create({ name: 'Mara' });
    const statements = await store().statements(() => artist.save(), { control: true });

    expect(statements).toEqual([expect.stringMatching(/^INSERT INTO artist/)]);
    expect(artist).toEqual({ id: expect.any(Number), version: 0, name: 'Mara' });
    expect(await Artist.get(String(artist.id))).toEqual(artist);
  });

  it('updates only the changed columns, in one statement, and nothing when nothing changed', async () => {
    const album = await savedAlbum();
    album.year = 1971;

    const statements = await store().statements(async () => (await album.save(strictly)).save(), { control: true });
    expect(statements.map((sql) => sql.replace(/\$\d/g, '?'))).toEqual([
      'UPDATE album SET year = ?, last_updated = ?, version = ? WHERE id = ? AND version = ?',
    ]);
    expect(await Album.get(album.id)).toMatchObject({ year: 1971, version: 1 });
  });

  it('keeps the first write when two requests save the same version', async () => {
    const { id } = await savedAlbum();
    const [first, second] = [(await Album.get(id))!, (await Album.get(id))!];

    first.title = 'First';
    await first.save();
    second.year = 1999;

    await expect(second.save()).rejects.toBeInstanceOf(OptimisticLockingError);
    await expect(second.delete()).rejects.toMatchObject({ code: 'E_OPTIMISTIC_LOCKING', fault: 'conflict' });
    expect(await Album.get(id)).toMatchObject({ title: 'First', year: 2000, version: 1 });
    expect(second.version).toBe(0);
  });

  it('checks a version that came from a form', async () => {
    const artist = await savedArtist();
    await artist.bind({ name: 'Second' }).save();

    expect(['0', '2', 'x', '1', 1, '', undefined].map((version) => artist.isStale(version))).toEqual([
      true,
      true,
      true,
      false,
      false,
      false,
      false,
    ]);
    Object.assign(artist, { name: 'Third', version: 0 });
    await expect(artist.save()).rejects.toBeInstanceOf(OptimisticLockingError);
  });

  it('stamps dateCreated once and lastUpdated on each change, and finds a row by them', async () => {
    const album = await savedAlbum();
    const created = album.dateCreated;
    await store().sql(`UPDATE "album" SET "last_updated" = '2001-01-01 00:00:00.000' WHERE "id" = ${album.id}`);
    await album.refresh();

    Object.assign(album, { year: 1980, dateCreated: new Date(0) });
    await album.save();

    const loaded = (await Album.findWhere({ id: album.id, dateCreated: created }))!;
    expect(loaded.lastUpdated).toEqual(album.lastUpdated);
    expect(loaded.lastUpdated.getTime()).toBeGreaterThanOrEqual(created.getTime());
  });

  it('returns null for an invalid object, or throws on request, and runs no write', async () => {
    const album = Album.create({ title: ' ', year: 1800 });

    expect(await store().statements(async () => expect(await album.save()).toBeNull())).toEqual([]);
    expect(codesOf(album)).toEqual(['title:blank', 'year:range.toosmall', 'artist:nullable']);
    await expect(album.save(strictly)).rejects.toBeInstanceOf(ValidationError);
  });

  it('reports a taken value, within its scope and minding case', async () => {
    const album = await savedAlbum();
    const twin = Album.create({ title: 'Blue', artist: album.artist });

    expect(await twin.save()).toBeNull();
    expect(codesOf(twin)).toEqual(['title:unique']);
    for (const title of ['blue', 'Blue ', 'Blüe']) await Album.create({ title, artist: album.artist }).save(strictly);
    await savedAlbum();
  });

  it('turns a lost race on a unique index into the unique error', async () => {
    const users = Array.from({ length: 6 }, () => User.create({ login: 'racer' }));
    const saved = await Promise.all(users.map((user) => user.save()));

    expect(saved.filter(Boolean)).toHaveLength(1);
    expect(users.flatMap(codesOf)).toEqual(Array(5).fill('login:unique'));
  });

  it('carries on in a transaction after a unique index refused a row', async () => {
    await User.withTransaction(async () => {
      await User.create({ login: 'kept' }).save();
      const twin = User.create({ login: 'kept' });

      expect(await twin.save({ validate: false })).toBeNull();
      expect(codesOf(twin)).toEqual(['login:unique']);
      await User.create({ login: 'later' }).save();
    });
    expect(await User.where((user) => user.login.inList(['kept', 'later'])).count()).toBe(2);
  });

  it('saves what it owns, and names an invalid child by its path', async () => {
    const album = Album.create({ title: 'Graph', artist: await savedArtist(), songs: [{ title: 'A' }, { title: '' }] });

    expect(await album.save()).toBeNull();
    expect(codesOf(album)).toEqual(['songs[1].title:blank']);

    (await album.songs)[1].title = 'B';
    await album.save(strictly);
    expect(await titlesOf((await Album.get(album.id))!.songs)).toEqual(['A', 'B']);
  });

  it('stores nothing of a graph whose last row is refused, and can save it once that is mended', async () => {
    const artist = Artist.create({
      name: 'All or nothing',
      albums: [{ title: 'X', songs: [{ title: 'Same' }, { title: 'Same' }] }],
    });
    const [album] = await artist.albums;

    expect(await artist.save()).toBeNull();
    expect(codesOf(artist)).toEqual(['albums[0].songs[1].title:unique']);
    expect(await Artist.findWhere({ name: 'All or nothing' })).toBeNull();
    expect([artist.id, album.id, album.version, album.dateCreated]).toEqual(Array(4).fill(undefined));

    (await album.songs)[1].title = 'Other';
    await artist.save(strictly);
    expect(await Song.where({ album }).count()).toBe(2);
  });

  it('saves new objects that refer to each other, or to themselves', async () => {
    const [ann, bob, solo] = ['ann', 'bob', 'solo'].map((login) => User.create({ login }));
    ann.partner.set(bob);
    bob.partner.set(ann);
    solo.partner.set(solo);
    await ann.save(strictly);
    await solo.save(strictly);

    const loaded = await User.getAll([ann.id, bob.id, solo.id]);
    expect(loaded.map((user) => [user!.partner.id, user!.version])).toEqual([
      [bob.id, 0],
      [ann.id, 0],
      [solo.id, 0],
    ]);
    expect(await solo.delete()).toBe(true);
  });

  it('refuses a reference to an unsaved object that it does not own', async () => {
    const album = Album.create({ title: 'Loose', artist: Artist.create({ name: 'Unsaved' }) });
    await expect(album.save()).rejects.toMatchObject({ code: 'E_UNSAVED_REFERENCE' });
  });

  it('never guesses between insert and update', async () => {
    const artist = await savedArtist('Original');
    await expect(Artist.create({ id: artist.id, name: 'Thief' }).save()).rejects.toMatchObject({
      code: 'E_ID_IS_GENERATED',
    });

    const copy = (await Artist.get(artist.id))!;
    copy.id += 1;
    await expect(copy.save()).rejects.toMatchObject({ code: 'E_ID_CHANGED' });

    const late = (await Artist.get(artist.id))!;
    await artist.delete();
    late.name = 'Back';
    await expect(artist.save()).rejects.toMatchObject({ code: 'E_DELETED' });
    await expect(late.save()).rejects.toBeInstanceOf(OptimisticLockingError);
    expect(await Artist.get(artist.id)).toBeNull();
  });

  it('inserts one row when two transactions save one new object at once', async () => {
    const artist = Artist.create({ name: 'Twice' });
    await Promise.allSettled([1, 2].map(() => Artist.withTransaction(() => artist.save())));
    expect(await Artist.where({ name: 'Twice' }).count()).toBe(1);
  });

  it('reads, writes and refers to a row whose id is past 32 bits', async () => {
    const id = 2 ** 40;
    await store().sql(`INSERT INTO "label" ("id", "version", "name") VALUES (${id}, 0, 'Large')`);
    const album = await Album.bind({ title: 'Large', artist: (await savedArtist()).id, label: `${id}` }).save(strictly);
    await Album.where({ label: id }).updateAll({ label: id });

    const label = await (await Album.get(album.id))!.label;
    expect([label!.id, (await label!.albums).length]).toEqual([id, 1]);
    expect((await Label.create({ name: 'Next' }).save(strictly)).id).toEqual(expect.any(Number));
  });

  it('lets no initialiser overwrite a stored value, and clears a column for undefined', async () => {
    const { id } = await User.create({ login: 'stored', group: 'admins', visits: 3n }).save(strictly);
    const user = (await User.get(id))!;
    user.visits = undefined;
    await user.save();

    expect(await User.get(id)).toMatchObject({ group: 'admins', visits: null, greeting: 'Hello' });
  });

  it('refuses a value of the wrong kind before any SQL, even without validation', async () => {
    const artist = Artist.create({ name: { $ne: 1 } as any });
    const statements = await store().statements(() =>
      expect(artist.save({ validate: false })).rejects.toMatchObject({ code: 'E_INVALID_VALUE' }),
    );
    expect(statements).toEqual([]);
  });

  it('names the right call for each misuse', async () => {
    expect(() => new (Artist as any)({ name: 'x' })).toThrow('Use Artist.create');
    expect(() => Artist.create(markUntrusted({ name: 'x' }))).toThrow('Use Artist.bind(params)');
    expect(() => Artist.create({ nmae: 'x' } as any)).toThrow('Did you mean "name"?');
    expect(() => Album.create({ artist: User.create() as any })).toThrow(
      'Album.artist takes an object of the class Artist',
    );
    await expect(Artist.create().save({ failOnErorr: true } as any)).rejects.toThrow('Did you mean "failOnError"?');
    await expect(Artist.create().delete()).rejects.toMatchObject({ code: 'E_NOT_SAVED' });
  });

  it('serialises its own row, with a to-one as an id and without secrets', async () => {
    const album = await savedAlbum({ price: '9.5', songs: [{ title: 'A' }] });
    const user = await User.create({ login: 'json', visits: 2n ** 62n }).save(strictly);

    expect(JSON.parse(JSON.stringify(await Album.get(album.id)))).toEqual({
      id: album.id,
      version: 0,
      title: 'Blue',
      year: 2000,
      price: '9.50',
      featured: false,
      dateCreated: album.dateCreated.toISOString(),
      lastUpdated: album.dateCreated.toISOString(),
      artist: { id: album.artist.id },
      label: null,
    });
    expect(user.toJSON()).toEqual({
      id: user.id,
      version: 0,
      login: 'json',
      group: 'init',
      visits: '4611686018427387904',
      partner: null,
    });
    expect(inspect(user)).toContain("login: 'json'");
    expect(inspect(user)).not.toContain('hunter2');
  });
});
