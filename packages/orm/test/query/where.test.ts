import { Orm, sql } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { markUntrusted } from '@sangreal/validation';
import { statementsOf } from '../../src/sql/statement-cache';
import { Album, Artist, fillStore, Label, names, rolledBack, Song, STORE, Tag, titles, useApplication } from './store';

describeEachDatabase('where', (databases) => {
  const { inUnit, sqlOf, refusal } = useApplication(databases, STORE, fillStore);

  it.each<[(a: any) => any, string[]]>([
    [(a) => a.artist.name.like('B%').and(a.year.gt(1980)), ['amber']],
    [(a) => a.artist.label.isNull().or(a.artist.label.name.ne('North')), ['Été', '100% Coal']],
    [(a) => a.genre.eq('Rock').or(a.year.lt(1980)).not(), []],
    [(a) => a.title.contains('0% c', { ignoreCase: true }), ['100% Coal']],
    [(a) => a.title.startsWith('_').or(a.title.endsWith('er')), ['amber']],
    [(a) => a.title.lower().eq('été').or(a.title.upper().eq('AMBER')), ['amber', 'Été']],
    [(a) => a.title.trim().length().eq(a.artist.name.length().minus(2)), ['Été']],
    [(a) => a.releasedAt.year().eq(a.year), ['Blue', 'Été']],
    [(a) => a.releasedAt.month().eq(6).and(a.releasedAt.day().eq(22), a.releasedAt.hour().eq(23)), ['Blue']],
    [(a) => a.releasedAt.minute().eq(30).and(a.releasedAt.second().eq(15)), ['Blue']],
    [(a) => a.year.dividedBy(2).eq(985.5), ['Blue']],
    [(a) => a.year.times(a.year).times(a.year).gt(8_000_000_000), ['100% Coal']],
    [(a) => a.price.times(1.1).plus(0.011).eq(11), ['Blue']],
    [(a) => a.price.gt(a.songs.size().times(4)), ['amber', 'Été', '100% Coal']],
    [(a) => a.songs.some((s) => s.length.gt(250).and(s.track.eq(1))), ['Été']],
    [(a) => a.songs.none((s) => s.length.lt(120)), ['amber', '100% Coal']],
    [(a) => a.tags.includes(2).or(a.songs.isEmpty()), ['Blue', '100% Coal']],
    [(a) => a.artist.albums.some((other) => other.year.gt(a.year)), ['Blue', 'Été']],
    [(a) => a.price.gt(Album.where().avg('price')), ['Été']],
    [(a) => a.year.eq(Album.where((b) => b.artist.eq(a.artist)).max('year')), ['amber', '100% Coal']],
    [
      (a) =>
        Song.where((s) => s.album.eq(a))
          .sum('length')
          .between(150, 450),
      ['amber', 'Été'],
    ],
    [
      (a) =>
        Song.where((s) => s.album.eq(a))
          .count()
          .gt(1.5),
      ['Blue', 'Été'],
    ],
    [(a) => a.inList(Song.where().sort('length').max(2).property('album')), ['Blue', 'Été']],
    [(a) => a.artist.id.inList(Artist.where().property('label.id')).not(), ['Été', '100% Coal']],
  ])('finds %s', async (where, expected) => {
    expect(await titles(Album.where(where).list())).toEqual(expected);
  });

  it('totals exactly', async () => {
    const all = Album.where();
    const prices = await Promise.all([all.sum('price'), all.avg('price'), all.min('price'), all.max('price')]);
    expect(prices.map(String)).toEqual(['122.74', '30.685', '2.25', '100']);
    expect(String(await all.max(3).avg('price'))).toBe('40.163333333333');
    expect([await all.sum('year'), await all.avg('year'), await all.min('title')]).toEqual([
      7953,
      1988.25,
      '100% Coal',
    ]);
    expect((await all.max('releasedAt')).toISOString()).toBe('1994-12-31T00:05:00.000Z');
    expect(await all.sort('year', 'desc').property('genre')).toEqual([null, 'Rock', 'Rock', 'Folk']);

    const none = all.where({ year: 0 });
    expect([await none.sum('price'), await none.count(), await none.exists(), await all.exists()]).toEqual([
      null,
      0,
      false,
      true,
    ]);
  });

  it('is lazy, never changes, and composes', async () => {
    const rock = Album.where({ genre: 'Rock' });
    expect(await sqlOf(() => void rock.sort('year').max(1).count())).toEqual([]);

    expect(await titles(rock.where((a) => a.year.gt(1990)).list())).toEqual(['Été']);
    expect(await titles(Album.cheap.where(Album.where((a) => a.year.lt(2000))).list())).toEqual(['Blue']);
    expect(await titles(rock.findAllByYearOrTitle(1971, 'amber'))).toEqual(['amber']);
    expect((await rock.sort('year', 'desc').find()).title).toBe('Été');
    expect(await rock.count()).toBe(2);
    expect(await titles(Album.findAll((a) => a.year.gt(1990), { max: 1 }))).toEqual(['Été']);
  });

  it('chains named queries in any order', async () => {
    expect(await titles(Album.queries.rock().since(1990).list())).toEqual(['Été']);
    expect(await Album.queries.since(1980).where({ published: true }).rock().countByTitleLike('a%')).toBe(1);
    expect(() => Album.namedQueries({ list: (query) => query })).toThrow(/cannot name a query "list"/);
  });

  it('counts owners, not members, on a page', async () => {
    const page = await Album.where((a) => a.songs.some((s) => s.track.gt(0))).page({ max: 2, sort: 'year' });
    expect([page.map(({ title }) => title), page.totalCount]).toEqual([['Blue', 'amber'], 3]);
    expect((await Album.where().page({ max: 3, offset: 3 })).totalCount).toBe(4);
    expect((await Album.where().page({ max: 3, offset: 30 })).totalCount).toBe(4);
  });

  it('compiles one statement for all queries of a shape, and keeps their values apart', async () => {
    const between = (from, to) => Album.where((a) => a.year.gt(from).and(a.year.lt(to))).count();
    expect(await between(1900, 2100)).toBe(4);
    const { size } = statementsOf(Orm.current());
    expect(await between(1980, 1990)).toBe(1);
    expect(statementsOf(Orm.current()).size).toBe(size);

    const [early, late] = [1980, 2000].map((year) => Album.where((a) => a.year.gte(year)));
    expect(await early.where(early).count()).toBe(3);
    expect(await early.where(late).count()).toBe(1);
  });

  it.each<[(a: any) => any, RegExp]>([
    [(a) => a.genre.eq('Rock') && a.year.gt(1990), /not with && and \|\|/],
    [(a) => a.year > 1990, /operators cannot reach the database/],
    [(a) => a.title === 'Blue', /needs a condition/],
    [(a) => a.artist.nmae.eq('Bea'), /Artist has no property "nmae". Did you mean "name"/],
    [(a) => a.title.lik('B%'), /no method "lik". Did you mean "like"/],
    [(a) => a.year.like('19%'), /like does not apply to Album.year/],
    [(a) => a.year.eq(a.title), /different types/],
    [(a) => a.year.eq(undefined), /undefined for Album.year/],
  ])('refuses %s', async (where, message) => {
    expect((await refusal(() => Album.where(where).deleteAll())).message).toMatch(message);
  });

  describe('bulk writes', () => {
    it(
      'updates in one statement, and moves the version and the stamp on',
      rolledBack(async () => {
        const stale = await Album.get(1);
        const changed = Album.where((a) => a.artist.name.eq('Bea'));
        expect(
          await changed.updateAll((a) => ({
            price: a.price.times(1.075),
            genre: null,
            title: a.artist.name,
            artist: 3,
          })),
        ).toBe(2);

        const [blue, amber, other] = await Album.list();
        expect([blue.title, blue.genre, blue.artist.id, String(blue.price), String(amber.price)]).toEqual([
          'Bea',
          null,
          3,
          '10.74',
          '11.29',
        ]);
        expect([blue.version - stale.version, other.title]).toEqual([1, 'Été']);
        expect(blue.lastUpdated.getTime()).toBeGreaterThan(stale.lastUpdated.getTime());

        stale.year = 1;
        await expect(stale.save()).rejects.toMatchObject({ name: 'OptimisticLockingError' });
      }),
    );

    it(
      'reads the old row in every assignment, and rounds to the scale',
      rolledBack(async () => {
        await Song.where({ id: 1 }).updateAll((s) => ({ track: s.length, length: s.track }));
        expect(await Song.get(1)).toMatchObject({ track: 100, length: 1 });
        await Album.where({ id: 1 }).updateAll({ price: '1.005' });
        expect(await Album.countByPrice('1.01')).toBe(1);
      }),
    );

    it.each<[string, (album: any) => object]>([
      ['whole number', (a) => ({ year: a.year.times(2 ** 30) })],
      ['decimal', (a) => ({ price: a.price.times('1e20') })],
    ])('refuses a computed %s that its column cannot hold', async (_type, changes) => {
      await expect(Album.where().updateAll(changes)).rejects.toMatchObject({ code: 'E_VALUE_TOO_LARGE' });
    });

    it('lets only one of several racing conditional updates through', async () => {
      const take = () =>
        inUnit(() => Song.where((s) => s.length.eq(50).and(s.album.title.eq('Été'))).updateAll({ length: 49 }));
      expect((await Promise.all([take(), take(), take(), take()])).sort()).toEqual([0, 0, 0, 1]);
      await Song.where({ length: 49 }).updateAll({ length: 50 });
    });

    it.each([
      [{ id: 9 }, /cannot be updated/],
      [{ 'artist.name': 'x' }, /cannot be updated/],
      [{ songs: [] }, /other rows/],
      [{ title: 'x'.repeat(41) }, /at most 40 characters/],
      [{ year: 2 ** 31 }, /32-bit/],
      [{ title: null }, /is required/],
      [{ year: undefined }, /undefined/],
      [{}, /needs values/],
      [markUntrusted({ year: 1 }), /request parameters/],
    ])('refuses to set %j', async (changes, message) => {
      expect((await refusal(() => Album.where().updateAll(changes))).message).toMatch(message);
    });

    it(
      'deletes rows with what they own, and nothing else',
      rolledBack(async () => {
        expect(
          await Song.where((s) => s.album.year.eq(1994))
            .sort('length')
            .max(1)
            .deleteAll(),
        ).toBe(1);
        expect(await Artist.where({ name: 'Bea' }).deleteAll()).toBe(1);
        expect(await titles(Song.list())).toEqual(['Été 1']);
        expect([await Album.count(), await Tag.count(), await Label.count()]).toEqual([2, 2, 1]);
      }),
    );

    it('deletes nothing when a row is still referred to', async () => {
      await expect(Label.where().deleteAll()).rejects.toMatchObject({ fault: 'conflict' });
      expect(await Label.count()).toBe(1);
    });
  });

  describe('for await', () => {
    const collect = async (source) => {
      const found = [];
      for await (const song of source) found.push(song.length);
      return found;
    };

    it('reads in batches', async () => {
      const statements = await sqlOf(async () => {
        expect(await collect(Song.where().stream({ batchSize: 4 }))).toEqual([100, 200, 300, 150, 400, 50]);
      });
      expect(statements).toHaveLength(3);
      expect(await collect(Song.where({ track: 1 }))).toEqual([100, 150, 400]);
      expect(await collect(Song.where().stream({ batchSize: 2, offset: 1, max: 3 }))).toEqual([200, 300, 150]);
      expect(await collect(Song.where({ track: 9 }))).toEqual([]);
    });

    it('keeps no object in the session, and loads associations for a batch at once', async () => {
      const statements = await sqlOf(async () => {
        let first;
        for await (const song of Song.where()) {
          first ??= song;
          await song.album;
        }
        expect(await Song.get(first.id)).not.toBe(first);
      });
      expect(statements).toHaveLength(4);
    });

    it('lets go of the objects that the loop saves', () =>
      inUnit(
        rolledBack(async () => {
          const saved = [];
          for await (const tag of Tag.where()) saved.push(await Object.assign(tag, { name: 'new' }).save());
          expect(saved.map((tag) => tag.isAttached())).toEqual([false, false]);
        }),
      ));

    it(
      'meets each row once while the loop changes the sort key or adds rows',
      rolledBack(async () => {
        const met = [];
        for await (const song of Song.where().sort('length').stream({ batchSize: 2 })) {
          met.push(song.length);
          song.length += 1000;
          await song.save({ failOnError: true });
        }
        expect(met).toEqual([50, 100, 150, 200, 300, 400]);

        for await (const tag of Tag.where().stream({ batchSize: 1 }))
          await Tag.create({ name: `${tag.name} too` }).save();
        expect(await names(Tag.list())).toEqual(['live', 'rare', 'live too', 'rare too']);
      }),
    );
  });

  describe('sql', () => {
    it('binds values, lists and other fragments', async () => {
      const recent = sql`year > ${1980}`;
      const rows =
        await sql`select title, year from album where ${recent} and title in (${['amber', "x') or ('1'='1"]})`;
      expect(rows).toEqual([{ title: 'amber', year: 1985 }]);
      expect(await sql`select count(*) as total from album where id in (${[]})`).toEqual([{ total: 0 }]);
      expect(await sql`select id from album where released_at = ${new Date('1994-12-31T00:05:00Z')}`).toEqual([
        { id: 3 },
      ]);
    });

    it('is bracketed inside a query', async () => {
      const either = sql`{alias}.year = ${1971} or {alias}.year = ${1985}`;
      expect(await titles(Album.where(either).where({ genre: 'Rock' }).list())).toEqual(['amber']);
    });

    it('writes in the transaction in which it was made', async () => {
      await rolledBack(async () => expect(await sql`delete from song where track = ${1}`.execute()).toBe(3))();
      await Song.withTransaction((status) => (status.setRollbackOnly(), sql`delete from song`));
      expect(await Song.count()).toBe(6);
    });

    it('refuses text that was put together, and values that it cannot bind', async () => {
      expect(() => sql('select 1')).toThrow(/called as a function/);
      expect((await refusal(() => sql`select ${undefined}`)).code).toBe('E_UNDEFINED_VALUE');
      expect((await refusal(() => sql`select ${{ a: 1 }}`)).code).toBe('E_INVALID_VALUE');
    });
  });
});
