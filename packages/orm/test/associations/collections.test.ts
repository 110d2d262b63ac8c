import { BelongsTo, Domain, HasMany, HasOne, ManyToMany, Reference, RowInUseError } from '@sangreal/orm';
import type { Many, ManyMap, One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Decimal, Property } from '@sangreal/validation';
import fc from 'fast-check';
import { Album, Artist, Label, MUSIC, namesOf, savedAlbum, savedArtist, Song, Tag, titlesOf } from '../support/music';
import { codesOf, storeForSuite, strictly } from '../support/store';

class Book extends Domain {
  @Property() title: string = 'Book';
  @HasMany(() => Chapter, { list: true, cascade: 'all-delete-orphan', maxSize: 30 }) chapters!: Many<Chapter>;
  @ManyToMany(() => Person, { list: true }) authors!: Many<Person>;
  @HasMany(() => Person) roles!: ManyMap<Person>;
  @HasMany(() => Note, { cascade: 'all-delete-orphan' }) notes!: Many<Note>;
  @HasMany('string') keywords!: Many<string>;
  @HasMany('int', { list: true }) ratings!: Many<number>;
  @HasMany('decimal') prices!: ManyMap<Decimal>;
  @HasOne(() => Cover, { cascade: 'all-delete-orphan' }) cover!: One<Cover | null>;
  @Reference(() => Chapter) opening!: One<Chapter | null>;
  @Reference(() => Note, { unique: true, cascade: 'all-delete-orphan' }) blurb!: One<Note | null>;
}

class Chapter extends Domain {
  @Property() title!: string;
  @BelongsTo(() => Book) book!: One<Book>;
}

class Cover extends Domain {
  @Property() colour!: string;
  @BelongsTo(() => Book) book!: One<Book>;
}

class Note extends Domain {
  @Property() title!: string;
}

class Review extends Domain {
  @BelongsTo(() => Book) book!: One<Book>;
}

class Person extends Domain {
  @Property() name!: string;
  @ManyToMany(() => Book, { mappedBy: 'authors' }) books!: Many<Book>;
  @BelongsTo(() => Person) parent!: One<Person | null>;
  @HasMany(() => Person, { sort: 'name' }) children!: Many<Person>;
  @ManyToMany(() => Person) friends!: Many<Person>;
}

const titled = (...titles: string[]) => titles.map((title) => ({ title }));
const again = async <T extends Domain>(object: T): Promise<T> => (object.constructor as any).get(object.id);

describeEachDatabase('associations', (databases) => {
  const store = storeForSuite(databases, [...MUSIC, Book, Review]);

  describe('one-to-many', () => {
    it('adds a member without loading the others, and sets its back reference', async () => {
      const album = await again(await savedAlbum({ songs: [{ title: 'B', track: 2 }] }));
      const statements = await store().statements(() =>
        (album as any).addToSongs({ title: 'A', track: 1 }).save(strictly),
      );

      expect(statements.map((sql) => sql.split(' ')[0])).toEqual(['SELECT', 'INSERT']);
      expect(statements[0]).toMatch(/count/i);
      expect(await titlesOf(album.songs)).toEqual(['A', 'B']);
      expect(await (await album.songs)[0].album).toBe(album);
    });

    it('saves an edit of a loaded member through its owner', async () => {
      const album = await again(await savedAlbum({ songs: titled('Old') }));
      (await album.songs)[0].title = 'New';
      await album.save(strictly);

      expect(await titlesOf((await again(album)).songs)).toEqual(['New']);
    });

    it('keeps the edit of a member when its owner is locked', async () => {
      const album = await again(await savedAlbum({ songs: titled('Old') }));
      (await album.songs)[0].title = 'New';
      await Album.withTransaction(async () => (await album.lock()).save(strictly));

      expect(await titlesOf((await again(album)).songs)).toEqual(['New']);
    });

    it('shows a member that was saved, moved or deleted on its own', () =>
      store().unit(async () => {
        const [first, second] = [await savedAlbum(), await savedAlbum()];
        expect([await first.songs, await second.songs]).toEqual([[], []]);

        const song = await Song.create({ title: 'Wanderer', album: first }).save(strictly);
        expect(await first.songs).toEqual([song]);

        song.album.set(second.id);
        await song.save(strictly);
        expect([await first.songs, await second.songs]).toEqual([[], [song]]);

        await song.delete();
        expect(await second.songs).toEqual([]);
        await second.save(strictly);
      }));

    it('refuses to orphan a member that needs its owner, and allows moving or deleting it', async () => {
      const album = await savedAlbum({ songs: titled('Stays', 'Moves', 'Goes') });
      const other = await savedAlbum();
      const [, moves, goes] = await album.songs;

      (album as any).removeFromSongs(moves);
      await expect(album.save()).rejects.toMatchObject({
        code: 'E_ORPHAN',
        hint: expect.stringContaining('all-delete-orphan'),
      });

      other.songs.add(moves);
      album.songs.remove(goes);
      await goes.delete();
      await album.save(strictly);
      await other.save(strictly);

      expect(await titlesOf((await again(album)).songs)).toEqual(['Stays']);
      expect(await titlesOf((await again(other)).songs)).toEqual(['Moves']);
    });

    it('only unlinks a member that it does not own, and leaves alone one that was never its', async () => {
      const [album, stranger] = [
        await savedAlbum(),
        await savedAlbum({ label: await Label.create({ name: 'Other' }).save() }),
      ];
      const label = await again(await Label.create({ name: 'Indie', albums: [album] }).save(strictly));

      label.albums.remove(await again(album));
      label.albums.remove(stranger);
      await label.save(strictly);

      expect((await again(album)).label.id).toBeNull();
      expect((await again(stranger)).label.id).toEqual(expect.any(Number));
    });

    it('keeps a one-way collection in a join table, and deletes its orphans', async () => {
      const book = await again(await Book.create({ notes: titled('Keep', 'Drop') }).save(strictly));
      const [, dropped] = await book.notes;
      const stranger = await Note.create({ title: 'Stranger' }).save(strictly);

      book.notes.remove(dropped);
      book.notes.remove(stranger);
      await book.save(strictly);

      expect(await store().sql(`SELECT COUNT("note_id") FROM "book_notes" WHERE "book_id" = ${book.id}`)).toEqual([
        ['1'],
      ]);
      expect([await Note.exists(dropped.id), await Note.exists(stranger.id)]).toEqual([false, true]);
    });
  });

  describe('many-to-many', () => {
    it('links once, whichever side adds and saves', async () => {
      const album = await savedAlbum();
      const [rock, folk] = [Tag.create({ name: 'rock' }), Tag.create({ name: 'folk' })];

      album.tags.add(rock);
      await album.save(strictly);
      await rock.save(strictly);
      folk.albums.add(album);
      await folk.save(strictly);
      await album.save(strictly);

      const copy = await again(album);
      copy.tags.add(await again(rock));
      await copy.save(strictly);

      expect(await namesOf((await again(album)).tags)).toEqual(['rock', 'folk']);
      expect([await rock.albums, await folk.albums].map((albums) => albums.map(({ id }) => id))).toEqual([
        [album.id],
        [album.id],
      ]);
    });

    it('unlinks on removal and on delete, and keeps the other side', async () => {
      const album = await savedAlbum({ tags: [{ name: 'a' }, { name: 'b' }, { name: 'c' }] });
      const [a, b, c] = await album.tags;

      const copy = await again(a);
      copy.albums.remove(album);
      await copy.save(strictly);
      await b.delete();
      expect(await namesOf(album.tags)).toEqual(['c']);

      await album.delete();
      expect([await Tag.exists(c.id), await (await again(c)).albums]).toEqual([true, []]);
    });

    it('counts a change of links as a change of the owner, and the same links as none', async () => {
      const album = await savedAlbum({ tags: [{ name: 'a' }] });
      const [copy, tags] = [await again(album), await album.tags];

      album.tags.set(tags);
      await album.save(strictly);
      expect(album.version).toBe(0);

      album.tags.set([]);
      await album.save(strictly);
      copy.tags.add({ name: 'late' });
      await expect(copy.save()).rejects.toMatchObject({ code: 'E_OPTIMISTIC_LOCKING' });
      expect(await Tag.findWhere({ name: 'late' })).toBeNull();
    });

    it('relates a class to itself', async () => {
      const ann = await Person.create({
        name: 'Ann',
        children: [{ name: 'Zoe' }, { name: 'Bo' }],
        friends: [{ name: 'Cy' }],
      }).save(strictly);
      const loaded = await again(ann);

      expect([await namesOf(loaded.children), await namesOf(loaded.friends)]).toEqual([['Bo', 'Zoe'], ['Cy']]);
    });
  });

  describe('lists, maps and plain values', () => {
    it('keeps a list in order through inserts, moves and removals', async () => {
      const book = await again(await Book.create({ chapters: titled('C', 'A', 'B') }).save(strictly));
      const [c, a, b] = await book.chapters;

      book.chapters.set([b, { title: 'New' }, c]);
      await book.save(strictly);
      await Chapter.create({ title: 'Direct', book }).save(strictly);

      expect(await titlesOf(book.chapters)).toEqual(['B', 'New', 'C', 'Direct']);
      expect(
        await store().sql(`SELECT "title" FROM "chapter" WHERE "book_id" = ${book.id} ORDER BY "chapters_idx"`),
      ).toEqual([['B'], ['New'], ['C'], ['Direct']]);
      expect(await Chapter.get(a.id)).toBeNull();
    });

    it('keeps the order of a many-to-many list, to which the other side appends', async () => {
      const [ann, bob, cy] = ['Ann', 'Bob', 'Cy'].map((name) => Person.create({ name }));
      await bob.save();
      const book = Book.create();
      book.authors.add(ann);
      book.authors.add(bob);
      await book.save(strictly);
      cy.books.add(book);
      await cy.save(strictly);

      expect(await namesOf((await again(book)).authors)).toEqual(['Ann', 'Bob', 'Cy']);
    });

    it('keeps objects and values by key', async () => {
      const book = await again(
        await Book.create({
          roles: { editor: { name: 'Ed' }, Editor: { name: 'Big' } },
          prices: { EUR: '9.99', USD: 11 },
        }).save(strictly),
      );

      book.roles.delete('Editor');
      book.prices.put('EUR', '8.50');
      await book.save(strictly);

      const loaded = await again(book);
      expect([...(await loaded.roles)].map(([role, { name }]) => [role, name])).toEqual([['editor', 'Ed']]);
      expect([...(await loaded.prices)].join(' ')).toBe('EUR,8.5 USD,11');
    });

    it('writes more values than one statement can bind', async () => {
      const ratings = Array.from({ length: 22_000 }, (_, index) => index % 7);
      const book = await again(await Book.create({ ratings }).save(strictly));
      expect((await book.ratings).join()).toBe(ratings.join());
    });

    it('checks sizes against all the members, and each value against its column', async () => {
      const book = await again(await Book.create({ chapters: titled(...Array(30).fill('x')) }).save(strictly));
      book.chapters.add({ title: 'One too many' });
      book.keywords.add('k'.repeat(256));
      book.ratings.add(2 ** 31);

      expect(await book.save()).toBeNull();
      expect(codesOf(book)).toEqual(['chapters:maxSize.exceeded', 'keywords:maxSize.exceeded', 'ratings:max.exceeded']);
      expect(() => book.ratings.add('many' as any)).toThrow('Book.ratings takes values of the type int');
    });

    it('matches plain arrays through any sequence of changes, saves, reloads and rollbacks', async () => {
      const step = fc.tuple(
        fc.constantFrom('add', 'add', 'remove', 'set', 'save', 'reload', 'rollback', 'read'),
        fc.nat(3),
      );

      await fc.assert(
        fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 14 }), async (steps) => {
          let book = await Book.create().save(strictly);
          let list: number[] = [];

          const check = async () => {
            expect(await book.ratings).toEqual(list);
            expect(await titlesOf(book.chapters)).toEqual(list.map(String));
          };
          const keywords = new Set<string>();

          for (const [action, value] of steps) {
            const chapter = async () => (await book.chapters)[list.indexOf(value)];

            if (action === 'add') {
              book.ratings.add(value);
              book.chapters.add({ title: String(value) });
              book.keywords.add(String(value));
              list.push(value);
              keywords.add(String(value));
            } else if (action === 'remove' && list.includes(value)) {
              book.chapters.remove(await chapter());
              book.ratings.remove(value);
              book.keywords.remove(String(value));
              list.splice(list.indexOf(value), 1);
              keywords.delete(String(value));
            } else if (action === 'set') {
              list = list.toReversed();
              book.ratings.set(list);
              book.chapters.set((await book.chapters).reverse());
            } else if (action === 'rollback') {
              await Book.withTransaction(async (status) => (await book.save(strictly), status.setRollbackOnly()));
            } else if (action === 'read') await check();
            else await book.save(strictly);

            if (action === 'reload') book = await again(book);
          }

          book = await again(await book.save(strictly));
          await check();
          expect(await book.keywords).toEqual([...keywords].sort());
        }),
        { seed: 3, numRuns: databases.kind === 'sqlite' ? 150 : 15 },
      );
    });
  });

  describe('one-to-one', () => {
    it('saves, loads and replaces a @HasOne', async () => {
      const book = await again(await Book.create({ cover: { colour: 'red' } }).save(strictly));
      const red = (await book.cover)!;
      expect([red.colour, red.book.id, book.cover.id]).toEqual(['red', book.id, red.id]);

      const copy = await again(book);
      copy.cover.set(Cover.create({ colour: 'blue' }));
      await copy.save(strictly);
      expect([await Cover.get(red.id), (await (await again(book)).cover)?.colour]).toEqual([null, 'blue']);

      const second = Cover.create({ colour: 'green', book });
      expect(await second.save()).toBeNull();
      expect(codesOf(second)).toEqual(['book:unique']);
    });

    it('owns the target of a @Reference that cascades', async () => {
      const book = await Book.create({ blurb: { title: 'First' } }).save(strictly);
      const first = book.blurb.id;
      book.blurb.set(Note.create({ title: 'Second' }));
      await book.save(strictly);
      expect([await Note.exists(first), await Note.exists(book.blurb.id)]).toEqual([false, true]);

      await book.delete();
      expect(await Note.exists(book.blurb.id)).toBe(false);
    });
  });

  describe('deleting', () => {
    it('takes all that is owned, in as many statements for many rows as for few', async () => {
      const deleteArtist = async (count: number) => {
        const albums = Array.from({ length: count }, (_, index) => ({ title: `${index}`, songs: titled('A', 'B') }));
        const artist = await again(await Artist.create({ name: 'Gone', albums }).save(strictly));
        const before = await Song.count();
        const statements = await store().statements(() => artist.delete());

        expect(await Song.count()).toBe(before - 2 * count);
        return statements.length;
      };
      expect(await deleteArtist(8)).toBe(await deleteArtist(1));
    });

    it('takes what belongs to it unasked, its join rows, and a child that it refers to', async () => {
      const book = Book.create({
        chapters: titled('One'),
        keywords: ['k'],
        authors: [{ name: 'Stays' }],
        cover: { colour: 'red' },
      });
      book.opening.set((await book.chapters)[0]);
      await book.save(strictly);
      const review = await Review.create({ book }).save(strictly);

      expect(await (await again(book)).delete()).toBe(true);
      expect([await Review.get(review.id), await Chapter.get(book.opening.id)]).toEqual([null, null]);
      expect(await Person.where({ name: 'Stays' }).count()).toBe(1);
    });

    it('takes a whole tree', async () => {
      const root = await Person.create({
        name: 'tree',
        children: [{ name: 'tree', children: [{ name: 'tree' }, { name: 'tree' }] }],
      }).save(strictly);
      await root.delete();
      expect(await Person.where({ name: 'tree' }).count()).toBe(0);
    });

    it('is refused while other rows refer to it, names them, and leaves the transaction usable', async () => {
      const label = await Label.create({ name: 'Used' }).save(strictly);
      await savedAlbum({ label });

      await Label.withTransaction(async () => {
        const error = await label.delete().catch((thrown) => thrown);
        expect(error).toBeInstanceOf(RowInUseError);
        expect(error).toMatchObject({ code: 'E_ROW_IN_USE', fault: 'conflict', referrers: ['Album.label'] });

        label.name = 'Still here';
        await label.save(strictly);
      });
      expect((await again(label)).name).toBe('Still here');
    });

    it('deletes nothing when a row that it owns is in use', async () => {
      const book = await Book.create({ chapters: titled('Quoted'), keywords: ['kept'] }).save(strictly);
      await Book.create({ opening: (await book.chapters)[0] }).save(strictly);

      await expect(book.delete()).rejects.toBeInstanceOf(RowInUseError);
      expect(await (await again(book)).keywords).toEqual(['kept']);
    });
  });

  describe('loading', () => {
    const hundred = () => Album.where({ year: 1955 });

    beforeAll(() =>
      Album.withTransaction(async () => {
        for (let index = 0; index < 100; index++) await savedAlbum({ year: 1955, songs: titled('A', 'B') });
      }),
    );

    it('takes three statements for 100 albums with their artists and songs, in a plain loop', async () => {
      const lines: string[] = [];
      const statements = await store().statements(async () => {
        for (const album of await hundred().list()) {
          const artist = await album.artist;
          for (const song of await album.songs) lines.push(`${artist.name} ${(await song.album).title} ${song.title}`);
        }
      });

      expect(statements).toHaveLength(3);
      expect(lines).toEqual(Array(100).fill(['Mara Blue A', 'Mara Blue B']).flat());
    });

    it('shares one query among concurrent awaits, and batches each further level', async () => {
      const albums = await hundred().list();
      const statements = await store().statements(() =>
        Promise.all(albums.map(async (album) => (await album.artist).albums)),
      );
      expect(statements).toHaveLength(2);
    });

    it('fetches eagerly at any depth, and reads an id without a query', async () => {
      const albums = await hundred().list({ fetch: ['artist.albums.songs', 'tags'] });

      const statements = await store().statements(async () => {
        const [album] = await (await albums[7].artist).albums;
        expect([await titlesOf(album.songs), await album.tags, album.label.id]).toEqual([['A', 'B'], [], null]);
      });
      expect(statements).toEqual([]);
      await expect(hundred().list({ fetch: ['title'] as any })).rejects.toMatchObject({ code: 'E_INVALID_FETCH' });
    });

    it('hands a view what is loaded without a promise', async () => {
      const album = await again(await savedAlbum({ artist: await savedArtist('Sync') }));
      const loaded = () => (album.artist as any)[Symbol.for('sangreal.loaded')]();

      expect(loaded() === album.artist).toBe(true);
      await album.artist;
      expect(loaded().name).toBe('Sync');
    });
  });
});
