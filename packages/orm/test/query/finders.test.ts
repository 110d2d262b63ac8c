import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, markUntrusted, Validateable } from '@sangreal/validation';
import { Album, Artist, fillStore, Label, names, rolledBack, STORE, titles, useApplication } from './store';

it('skips nothing by not calling the constructor of Validateable', () => {
  expect(Reflect.ownKeys(new (class extends Validateable {})())).toEqual([]);
  expect(new Album()).toBeInstanceOf(Validateable);
});

describeEachDatabase('finders', (databases) => {
  const { inUnit, sqlOf, refusal } = useApplication(databases, STORE, fillStore);

  describe('by id', () => {
    it('gets by a number or its text, once for a session', async () => {
      const statements = await sqlOf(async () => {
        const album = await Album.get('2');
        expect(album.title).toBe('amber');
        expect(await Album.get(2)).toBe(album);
      });
      expect(statements).toHaveLength(1);
    });

    it('gives null for a missing or malformed id', async () => {
      for (const id of [99, '1abc', '', undefined, null, NaN, 1.5, '99999999999999999999', 2 ** 40, [1], {}, true]) {
        expect([id, await Album.get(id), await Album.exists(id)]).toEqual([id, null, false]);
      }
      expect(await Album.exists('1')).toBe(true);
    });

    it('gets many in the order of their ids, in one statement', async () => {
      const statements = await sqlOf(async () => {
        const albums = await Album.getAll([3, 99, '1', 'x', 3]);
        expect(albums.map((album) => album?.title ?? null)).toEqual(['Été', null, 'Blue', null, 'Été']);
        expect(await titles(Album.getAll(1, 3))).toEqual(['Blue', 'Été']);
        expect(await Album.getAll([])).toEqual([]);
      });
      expect(statements).toHaveLength(1);
    });

    it('reads, and finds the first and the last', async () => {
      const found = [Album.read(2), Album.first(), Album.last(), Album.first('price'), Album.last({ sort: 'title' })];
      expect(await titles(Promise.all(found))).toEqual(['amber', 'Blue', '100% Coal', '100% Coal', 'Été']);
    });

    it('locks only in a transaction', async () => {
      expect((await refusal(() => Album.lock(1))).code).toBe('E_NO_TRANSACTION');
      expect((await refusal(() => Album.list({ lock: true }))).code).toBe('E_NO_TRANSACTION');
      const locked = await Album.withTransaction(() => Album.list({ lock: true, sort: 'artist.name', max: 1 }));
      expect(locked[0].title).toBe('Blue');
    });

    it('makes a second locker wait for the first', async () => {
      const bump = () =>
        inUnit(() =>
          Artist.withTransaction(async () => {
            const artist = await Artist.findByPasswordIsNullAndNameLike('Quiet%', { lock: true });
            artist.name += '!';
            await artist.save({ failOnError: true });
          }),
        );
      await Promise.all([bump(), bump(), bump()]);
      expect(await Artist.where({ name: 'Quiet!!!' }).updateAll({ name: 'Quiet' })).toBe(1);
    });
  });

  describe('list', () => {
    it.each([
      [undefined, ['Blue', 'amber', 'Été', '100% Coal']],
      [{ sort: 'title' }, ['100% Coal', 'Blue', 'amber', 'Été']],
      [{ sort: 'title', ignoreCase: true }, ['100% Coal', 'amber', 'Blue', 'Été']],
      [{ sort: 'price', order: 'DESC', max: '2', offset: '1' }, ['amber', 'Blue']],
      [{ sort: 'genre' }, ['100% Coal', 'Blue', 'amber', 'Été']],
      [{ sort: 'genre', order: 'desc' }, ['Été', 'amber', 'Blue', '100% Coal']],
      [{ sort: { 'artist.label.name': 'asc', year: 'desc' } }, ['100% Coal', 'Été', 'amber', 'Blue']],
      [{ offset: 3 }, ['100% Coal']],
      [{ max: 0 }, []],
      [{ max: '99999999999999999999', offset: '', sort: '', order: '' }, ['Blue', 'amber', 'Été', '100% Coal']],
    ])('takes %j', async (options, expected) => {
      expect(await titles(Album.list(options))).toEqual(expected);
    });

    it('takes the page and nothing else from a request', async () => {
      const params = markUntrusted({
        controller: 'album',
        q: 'x',
        max: '1',
        sort: 'year',
        lock: 'true',
        fetch: 'songs',
      });
      const statements = await sqlOf(async () => expect(await titles(Album.list(params))).toEqual(['Blue']));
      expect(statements).toHaveLength(1);
    });

    it('knows the values of a request in a copy of it, and obeys those that the program added', async () => {
      const params = markUntrusted({ sort: 'year', lock: 'true', fetch: 'songs' });
      const [plain, fetching] = [
        { ...params, max: 1 },
        { ...params, max: 1, fetch: 'artist' },
      ];

      expect(await sqlOf(() => Album.list(plain))).toHaveLength(1);
      expect(await sqlOf(() => Album.list(fetching))).toEqual([expect.any(String), expect.stringContaining('artist')]);
      await expect(Album.list({ ...params, lock: true })).rejects.toMatchObject({ code: 'E_NO_TRANSACTION' });
      await expect(Album.list({ ...markUntrusted({ lock: true }) })).rejects.toMatchObject({ fault: 'input' });
    });

    it('refuses a copy of a request where trusted values are needed', async () => {
      const copy = { ...markUntrusted({ title: 'x' }), year: 1971 };

      expect(copy).toEqual({ title: 'x', year: 1971 });
      expect(() => Album.create(copy)).toThrow('Use Album.bind(params)');
      await expect(Album.where().updateAll(copy)).rejects.toMatchObject({ code: 'E_UNTRUSTED_VALUES' });
    });

    it.each([
      [{ sort: 'titel' }, 'E_UNKNOWN_PROPERTY'],
      [{ sort: 'title; DROP TABLE album' }, 'E_UNKNOWN_PROPERTY'],
      [{ sort: '__proto__' }, 'E_UNKNOWN_PROPERTY'],
      [{ sort: 'artist.password' }, 'E_SECRET_PROPERTY'],
      [{ sort: 'songs.title' }, 'E_INVALID_QUERY'],
      [{ sort: 'artist.albums' }, 'E_INVALID_QUERY'],
      [{ sort: 5 }, 'E_INVALID_OPTION'],
      [{ order: 'sideways' }, 'E_INVALID_OPTION'],
      [{ max: -1 }, 'E_INVALID_OPTION'],
      [{ max: '1e3' }, 'E_INVALID_OPTION'],
      [{ offset: ['1', '2'] }, 'E_INVALID_OPTION'],
    ])("refuses %j as the caller's fault", async (options, code) => {
      expect(await refusal(() => Album.list(options))).toMatchObject({ code, fault: 'input' });
    });

    it('fetches associations after paging, and whole', async () => {
      const statements = await sqlOf(async () => {
        const albums = await Album.where((a) => a.songs.some((s) => s.track.eq(2))).list({
          max: 1,
          fetch: ['songs', 'artist.label'],
        });
        expect(await titles(albums[0].songs)).toEqual(['Blue 1', 'Blue 2', 'Blue 3']);
        expect((await (await albums[0].artist).label).name).toBe('North');
      });
      expect(statements).toHaveLength(4);
      expect((await refusal(() => Album.list({ fetch: 'sonsg' }))).code).toMatch(/^E_/);
    });
  });

  describe('dynamic finders', () => {
    it.each([
      ['findAllByGenre', ['Rock'], ['amber', 'Été']],
      ['findAllByGenre', [null], ['100% Coal']],
      ['findAllByGenreNotEqual', [null], ['Blue', 'amber', 'Été']],
      ['findAllByTitle', ['blue'], []],
      ['findAllByTitle', ['Blue '], []],
      ['findAllByYear', ['1971'], ['Blue']],
      ['findAllByYear', [2 ** 40], []],
      ['findAllByGenreAndYearGreaterThan', ['Rock', 1990, { max: 10 }], ['Été']],
      ['findAllByYearLessThanEqualsOrGenreIsNull', [1971], ['Blue', '100% Coal']],
      ['findAllByPriceGreaterThanOrEqual', ['10.5'], ['amber', 'Été']],
      ['findAllByPrice', [new Decimal('10.500')], ['amber']],
      ['findAllByPriceLessThan', [9.991], ['Blue', '100% Coal']],
      ['findAllByYearBetween', [1985, 1994], ['amber', 'Été']],
      ['findAllByYearNotInRange', [[1985, 1994]], ['Blue', '100% Coal']],
      ['findAllByYearInList', [[2003, '1971', 5]], ['Blue', '100% Coal']],
      ['findAllByYearInList', [[]], []],
      ['findAllByGenreInList', [new Set(['Folk', null])], ['Blue', '100% Coal']],
      ['findAllByTitleLike', ['b%'], []],
      ['findAllByTitleLike', ['_t_'], ['Été']],
      ['findAllByTitleLike', ['%\\%%'], ['100% Coal']],
      ['findAllByTitleIlike', ['éTÉ'], ['Été']],
      ['findAllByTitleRlike', ['^[a-z]+$|\\bCo'], ['amber', '100% Coal']],
      ['findAllByReleasedAt', [new Date('1971-06-22T23:30:15.500Z')], ['Blue']],
      ['findAllBySongsIsEmpty', [], ['100% Coal']],
      ['findAllByTagsIsNotEmpty', [], ['Blue', 'amber']],
      ['findAllByArtist', [2], ['Été', '100% Coal']],
      ['findAllNotPublished', [], ['Été']],
      ['findAllPublishedByGenreOrYear', ['Rock', 2003], ['amber', '100% Coal']],
      ['listOrderByYear', [{ order: 'desc', max: 2 }], ['100% Coal', 'Été']],
    ])('%s %j', async (name, args, expected) => {
      expect(await titles(Album[name](...args))).toEqual(expected);
    });

    it('finds one or counts', async () => {
      expect((await Album.findByGenre('Rock', { sort: 'year', order: 'desc' })).title).toBe('Été');
      expect(await Album.findByGenre('Jazz')).toBeNull();
      expect(await Album.countByGenre('Rock', { max: 1, sort: 'year' })).toBe(2);
      expect(await Album.count()).toBe(4);
    });

    it('compares an object by its id alone', async () => {
      const artist = await Artist.get(1);
      artist.name = 'Edited';
      expect(await Album.countByArtist(artist)).toBe(2);
      expect(await Album.countByArtist((await Album.get(3)).artist)).toBe(2);
    });

    it('takes a list longer than any database can bind', async () => {
      const many = Array.from({ length: 70_000 }, (_, index) => index + 1980);
      expect(await Album.countByYearInList(many)).toBe(3);
      expect(await Album.countByTitleInList([...many.map(String), 'Été', 'blue'])).toBe(1);
      expect(await Album.countByTitleInList([...many.slice(0, 600).map(String), 'Blue', 'amber'.padEnd(300)])).toBe(1);
      expect(await Album.countByPriceInList([...many.slice(0, 600), '10.50'])).toBe(1);
    });

    it.each([
      ['findByTitle', [undefined], 'E_UNDEFINED_VALUE'],
      ['findByYearInList', [[1, undefined]], 'E_UNDEFINED_VALUE'],
      ['findByTitle', [0], 'E_INVALID_VALUE'],
      ['findByTitle', [false], 'E_INVALID_VALUE'],
      ['findByTitle', [['Blue']], 'E_INVALID_VALUE'],
      ['findByTitle', [{ like: '%' }], 'E_INVALID_VALUE'],
      ['findByTitle', ['a\0b'], 'E_INVALID_VALUE'],
      ['findByTitleLike', ['a\0b'], 'E_INVALID_VALUE'],
      ['findByTitleRlike', ['('], 'E_INVALID_VALUE'],
      ['findByYear', [NaN], 'E_INVALID_VALUE'],
      ['findByYear', ['19x'], 'E_INVALID_VALUE'],
      ['findByYearLessThan', [null], 'E_INVALID_VALUE'],
      ['findByYearInList', ['1971'], 'E_INVALID_VALUE'],
      ['findByArtist', [{}], 'E_INVALID_VALUE'],
      ['findByTitle', [], 'E_FINDER_ARGUMENTS'],
      ['findByTitle', ['Blue', 1971], 'E_FINDER_ARGUMENTS'],
      ['findByTitel', ['Blue'], 'E_UNKNOWN_FINDER'],
    ])('refuses %s %j before any SQL', async (name, args, code) => {
      expect((await refusal(() => Album[name](...args))).code).toBe(code);
    });

    it('refuses an object that is unsaved or of another class', async () => {
      const label = await Label.get(1);
      expect((await refusal(() => Album.findByArtist(Artist.create({ name: 'New' })))).message).toMatch(
        /Save it first/,
      );
      expect((await refusal(() => Album.findByArtist(label))).message).toMatch(
        /needs a saved Artist.*instance of Label/,
      );
    });

    it('searches a secret only by a name in the program, and never says its value', async () => {
      expect((await Artist.findByPassword('hunter2')).name).toBe('Bea');
      expect(await Artist.where((a) => a.password.eq('hunter2')).count()).toBe(1);

      for (const attempt of [
        () => Artist.findWhere({ password: 'hunter2' }),
        () => Album.findWhere({ 'artist.password': 'hunter2' }),
        () => Artist.withCriteria((c) => c.like('password', 'hunter2%')),
        () => Artist.where().max('password'),
        () => Artist.find(Artist.create({ name: 'Bea', password: 'hunter2' })),
        () => Artist.listOrderByPassword(),
      ]) {
        const error = await refusal(attempt);
        expect(error.code).toBe('E_SECRET_PROPERTY');
        expect(error.message).not.toContain('hunter2');
      }
    });
  });

  describe('by values', () => {
    it('finds by equal values, or by an example', async () => {
      expect((await Album.findWhere({ genre: null, published: true })).title).toBe('100% Coal');
      expect(await titles(Album.findAllWhere({ artist: 1 }, { sort: 'year', order: 'desc' }))).toEqual([
        'amber',
        'Blue',
      ]);
      expect(await titles(Album.findAll(Album.create({ genre: 'Rock' })))).toEqual(['amber']);
      expect((await Album.find(Album.create({ artist: await Artist.get(2) }))).title).toBe('100% Coal');
    });

    it('never takes missing values to mean any row', async () => {
      for (const values of [{}, undefined, [], { artist: {} }, { title: undefined }]) {
        expect((await refusal(() => Album.findWhere(values))).fault).toBe('input');
        expect((await refusal(() => Album.findAllWhere(values))).fault).toBe('input');
      }
      for (const attempt of [() => Album.find(), () => Album.findAll(undefined), () => Label.find(Label.create({}))]) {
        expect((await refusal(attempt)).code).toBe('E_INVALID_QUERY');
      }
    });

    it(
      'creates or saves what it does not find',
      rolledBack(async () => {
        expect((await Label.findOrCreateByName('North')).id).toBe(1);
        expect((await Label.findOrCreateWhere({ name: 'South' })).name).toBe('South');
        expect(await Album.findOrCreateByYearAndArtist('1950', 2)).toMatchObject({ year: 1950, artist: { id: 2 } });
        expect(await Label.count()).toBe(1);

        const saved = await Label.findOrSaveByName('East');
        expect((await Label.findOrSaveWhere({ name: 'East' })).id).toBe(saved.id);
        expect(await names(Label.list())).toEqual(['North', 'East']);
        await expect(Album.findOrSaveByTitle('Half')).rejects.toMatchObject({ name: 'ValidationError' });
      }),
    );

    it('gives racing savers of a unique value the same row', async () => {
      const labels = await Promise.all([1, 2, 3, 4].map(() => inUnit(() => Label.findOrSaveByName('Race'))));
      expect(new Set(labels.map(({ id }) => id)).size).toBe(1);
      expect(await Label.where({ name: 'Race' }).deleteAll()).toBe(1);
    });
  });
});
