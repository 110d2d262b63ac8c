import { describeEachDatabase } from '@sangreal/test-support';
import { BelongsTo, Decimal, Domain, HasMany, ManyToMany, Property, Reference, type Many, type One } from 'sangreal';
import { Project, schemaOf } from '../../../orm/test/migrations/project';
import { strictly, withStore } from '../../../orm/test/support/store';
import type { Flags } from '../../src/migrations/answers';
import { generate } from './generator';

interface Change {
  before: unknown[];
  after: unknown[];
  flags?: Partial<Flags>;
  fill(): Promise<unknown>;
  /** What the old classes read. It must be the same after the way there and back. */
  read(): Promise<unknown>;
  /** Checks what the new classes read. */
  check(): Promise<unknown>;
}

const plain = (value: unknown) => JSON.parse(JSON.stringify(value));
const rowsOf = async (type: { list(options: object): Promise<unknown[]> }) => plain(await type.list({ sort: 'id' }));

describeEachDatabase('a generated migration', (databases) => {
  async function thereAndBack({ before, after, flags, fill, read, check }: Change) {
    const project = new Project(await databases.create());
    await generate(project, before);
    await project.update();

    const stored = await project.boot(before, fill).then(() => project.boot(before, read));
    const oldSchema = await schemaOf(project.url);

    await generate(project, after, flags);
    expect(await generate(project, after)).toBeUndefined();
    expect(await project.update()).toBe(1);

    const created = await databases.create();
    await withStore(created, after, { dataSource: { dbCreate: 'create' } }, () => undefined);
    expect(await schemaOf(project.url)).toEqual(await schemaOf(created));
    await project.boot(after, check);

    await project.rollBack(1, { allowDrop: true });
    expect(await schemaOf(project.url)).toEqual(oldSchema);
    expect(await withStore(project.url, before, { dataSource: { dbCreate: 'validate' } }, read)).toEqual(stored);
  }

  it("makes a list of a set, whose new index then serves the members' foreign key", async () => {
    const classesOf = (list: boolean) => {
      class Book extends Domain {
        @HasMany(() => Chapter, { list }) chapters!: Many<Chapter>;
      }
      class Chapter extends Domain {
        @Property() title!: string;
        @BelongsTo(() => Book) book!: One<Book>;
      }
      return { Book, Chapter };
    };
    const [old, { Book, Chapter }] = [classesOf(false), classesOf(true)];

    await thereAndBack({
      before: [old.Book],
      after: [Book],
      fill: () => old.Book.create({ chapters: [{ title: 'One' }, { title: 'Two' }] }).save(strictly),
      read: () => rowsOf(old.Chapter),
      async check() {
        const book = (await Book.get(1))!;
        const added = (await Chapter.create({ title: 'Three', book }).save(strictly))!;
        expect((await book.chapters).map(({ title }) => title)).toEqual(['One', 'Two', 'Three']);
        await added.delete();
      },
    });
  });

  it('widens, narrows and converts columns in place', async () => {
    const uuid = '0f8fad5b-d9cb-469f-a165-70867728950e';
    const Old = (() => {
      class Sample extends Domain {
        @Property({ maxSize: 50, unique: true }) longer!: string;
        @Property({ maxSize: 50 }) longerNullable!: string | null;
        @Property({ maxSize: 50, index: true }) toText!: string;
        @Property({ type: 'text' }) shorter!: string;
        @Property() toBigint!: number;
        @Property() toInt!: bigint;
        @Property({ scale: 2 }) finer!: Decimal;
        @Property({ scale: 4 }) coarser!: Decimal;
        @Property() toDecimal!: number;
        @Property({ type: 'float' }) floatToDecimal!: number;
        @Property({ scale: 2 }) toFloat!: Decimal;
        @Property({ scale: 2 }) decimalToString!: Decimal;
        @Property() stringToInt!: string;
        @Property() stringToUuid!: string;
        @Property({ type: 'text' }) toJson!: string;
        @Property() booleanToInt!: boolean;
        @Property({ type: 'date' }) toInstant!: string;
        @Property() loosened!: string;
        @Property() tightened!: string | null;
        @Property() bytes!: Buffer;
        @Property() instant!: Date;
      }
      return Sample;
    })();

    class Sample extends Domain {
      @Property({ maxSize: 100, unique: true }) longer!: string;
      @Property({ maxSize: 3000 }) longerNullable!: string | null;
      @Property({ type: 'text', index: true }) toText!: string;
      @Property({ maxSize: 4 }) shorter!: string;
      @Property() toBigint!: bigint;
      @Property() toInt!: number;
      @Property({ scale: 4 }) finer!: Decimal;
      @Property({ scale: 1 }) coarser!: Decimal;
      @Property({ scale: 2 }) toDecimal!: Decimal;
      @Property({ scale: 20 }) floatToDecimal!: Decimal;
      @Property({ type: 'float' }) toFloat!: number;
      @Property({ maxSize: 4 }) decimalToString!: string;
      @Property() stringToInt!: number;
      @Property({ type: 'uuid' }) stringToUuid!: string;
      @Property({ type: 'json' }) toJson!: unknown;
      @Property() booleanToInt!: number;
      @Property() toInstant!: Date;
      @Property() loosened!: string | null;
      @Property() tightened!: string;
      @Property() bytes!: Buffer;
      @Property() instant!: Date;
    }

    const values = {
      ...{ longer: "Blue's 🎵", longerNullable: 'ü'.repeat(50), toText: 'a\\b', shorter: '🎵🎵🎵🎵' },
      ...{ toBigint: -2147483648, toInt: 2147483647n, finer: '99999999999999999.99', coarser: '-0.5', toDecimal: 7 },
      ...{ floatToDecimal: 0.30000000000000004, toFloat: '19.99', decimalToString: '10.5', stringToInt: '-42' },
      ...{ stringToUuid: uuid, toJson: '{"b": 1, "a": [null]}', booleanToInt: true, toInstant: '1969-07-20' },
      ...{ loosened: 'kept', tightened: 'kept too', bytes: Buffer.from([0, 255]), instant: new Date(1710059400123) },
    };
    const narrowed =
      'shorter to_int coarser float_to_decimal to_float decimal_to_string string_to_int string_to_uuid to_json';

    await thereAndBack({
      before: [Old],
      after: [Sample],
      flags: { narrow: narrowed.split(' ').map((name) => `sample.${name}`), withoutDefault: ['sample.tightened'] },
      async fill() {
        await Old.create(values).save(strictly);
        await Old.create({ ...values, longer: 'b', longerNullable: null, decimalToString: '100' }).save(strictly);
      },
      read: () => rowsOf(Old),
      async check() {
        const [first, second] = await Sample.list({ sort: 'id' });
        expect(plain(first)).toMatchObject({ longer: values.longer, shorter: values.shorter, toText: 'a\\b' });
        expect(first).toMatchObject({ toBigint: -2147483648n, toInt: 2147483647, toFloat: 19.99, stringToInt: -42 });
        expect(first).toMatchObject({ decimalToString: '10.5', stringToUuid: uuid, booleanToInt: 1 });
        expect(plain(first.toJson)).toEqual({ b: 1, a: [null] });
        expect([first.finer, first.coarser, first.toDecimal, first.floatToDecimal].map((d) => d.toFixed())).toEqual([
          '99999999999999999.99',
          '-0.5',
          '7',
          '0.30000000000000004',
        ]);
        expect(second).toMatchObject({ longerNullable: null, decimalToString: '100' });

        // Converted values must also be found, which on SQLite needs the very text that the ORM writes.
        const criteria = { toInstant: new Date('1969-07-20'), toDecimal: '7', floatToDecimal: '0.30000000000000004' };
        expect(await Sample.where(criteria).count()).toBe(2);
      },
    });
  });

  it('widens columns past what an index of MariaDB holds', async () => {
    const Old = (() => {
      class Note extends Domain {
        @Property({ index: 'pair' }) first!: string;
        @Property({ index: 'pair' }) second!: string;
        @Property({ unique: true }) code!: string;
        @Property({ unique: 'first' }) scoped!: string;
      }
      return Note;
    })();

    class Note extends Domain {
      @Property({ index: 'pair', maxSize: 1000 }) first!: string;
      @Property({ index: 'pair', type: 'text' }) second!: string;
      @Property({ unique: true, type: 'text' }) code!: string;
      @Property({ unique: 'first' }) scoped!: string;
    }

    const values = { first: 'a', second: 'b', code: 'c', scoped: 'd' };
    await thereAndBack({
      before: [Old],
      after: [Note],
      fill: () => Old.create(values).save(strictly),
      read: () => rowsOf(Old),
      check: async () => expect(await Note.get(1)).toMatchObject(values),
    });
  });

  it('adds tables, indexes, keys and required columns with defaults, and drops others', async () => {
    const old = (() => {
      class Album extends Domain {
        @Property({ index: true }) title!: string;
        @Property({ unique: true }) code!: string;
        @Property() notes!: string | null;
      }
      class Poster extends Domain {
        @BelongsTo(() => Album) album!: One<Album>;
      }
      return { Album, Poster };
    })();

    class Label extends Domain {
      @Property() name!: string;
    }
    class Album extends Domain {
      @Property({ unique: 'year' }) title!: string;
      @Property({ index: true }) code!: string;
      @Property() year!: number;
      @Property() motto: string = `it's "new" \\ ? 🎵`;
      @Property() featured: boolean = true;
      @Property({ scale: 2 }) price!: Decimal;
      @Property() plays: bigint = 9007199254740993n;
      @Property() since!: Date;
      @Property({ type: 'json' }) extra: unknown = { 'a-b': [1, 'x'] };
      @Property() cover: Buffer = Buffer.from([0, 255]);
      @Reference(() => Label, { nullable: true }) label!: One<Label | null>;
    }

    await thereAndBack({
      before: [old.Album, old.Poster],
      after: [Album, Label],
      flags: {
        drop: ['poster', 'album.notes'],
        default: ['album.year=1971', 'album.price=9.5', 'album.since=2024-03-10T08:30:00.123Z'],
      },
      async fill() {
        for (const title of ['Blue', 'Red']) await old.Album.create({ title, code: title }).save(strictly);
      },
      read: () => rowsOf(old.Album),
      async check() {
        const album = (await Album.get(2))!;
        expect(album).toMatchObject({ title: 'Red', year: 1971, featured: true, plays: 9007199254740993n });
        expect([album.motto, plain(album.extra), [...album.cover], album.price.toFixed(), +album.since]).toEqual([
          new Album().motto,
          { 'a-b': [1, 'x'] },
          [0, 255],
          '9.5',
          1710059400123,
        ]);
      },
    });
  });

  it('renames tables and columns with their keys and join tables, and widens an id', async () => {
    const old = (() => {
      class Tag extends Domain {
        @Property() name!: string;
      }
      class Album extends Domain {
        static mapping = { id: { type: 'int' } };
        @Property({ unique: true }) title!: string;
        @Property() notes!: string;
        @ManyToMany(() => Tag) tags!: Many<Tag>;
        @HasMany(() => Song) songs!: Many<Song>;
        @Reference(() => Album, { nullable: true }) sequel!: One<Album | null>;
      }
      class Song extends Domain {
        @BelongsTo(() => Album) album!: One<Album>;
      }
      return { Tag, Album, Song };
    })();

    class Tag extends Domain {
      @Property() name!: string;
    }
    class Disc extends Domain<bigint> {
      static mapping = { id: { type: 'bigint' } };
      @Property({ unique: true }) name!: string;
      @Property() remarks!: string;
      @Property() added!: string | null;
      @ManyToMany(() => Tag) tags!: Many<Tag>;
      @HasMany(() => Song) songs!: Many<Song>;
      @Reference(() => Disc, { nullable: true }) sequel!: One<Disc | null>;
    }
    class Song extends Domain {
      @BelongsTo(() => Disc) disc!: One<Disc>;
    }

    const tables = ['album=disc', 'album_tags=disc_tags'];
    const columns = ['disc.title=name', 'disc.notes=remarks', 'song.album_id=disc_id', 'disc_tags.album_id=disc_id'];

    await thereAndBack({
      before: [old.Album],
      after: [Disc],
      flags: { rename: [...tables, ...columns] },
      async fill() {
        const sequel = await old.Album.create({ title: 'Red', notes: 'later' }).save(strictly);
        const album = old.Album.create({ title: 'Blue', notes: 'first', sequel });
        album.songs.add(old.Song.create({}));
        album.tags.add(await old.Tag.create({ name: 'folk' }).save(strictly));
        await album.save(strictly);
        await (await old.Album.create({ title: 'Gone', notes: 'x' }).save(strictly))!.delete();
      },
      read: async () => [await rowsOf(old.Album), await rowsOf(old.Song), plain(await (await old.Album.get(2))!.tags)],
      async check() {
        const disc = (await Disc.get(2n))!;
        expect(disc).toMatchObject({ name: 'Blue', remarks: 'first', added: null });
        expect([(await disc.sequel)!.name, (await disc.tags)[0].name, (await disc.songs).length]).toEqual([
          'Red',
          'folk',
          1,
        ]);

        const fresh = (await Disc.create({ name: 'New', remarks: 'x' }).save(strictly))!;
        expect(fresh.id).toBe(4n);
        await fresh.delete();
      },
    });
  });

  it('adds subclasses in both ways, and changes primary keys and references', async () => {
    const old = (() => {
      class Pet extends Domain {
        @Property() name!: string;
        @HasMany('string') nicknames!: Many<string>;
      }
      class Item extends Domain {
        static mapping = { tablePerHierarchy: false };
        @Reference(() => Pet) pet!: One<Pet>;
        @Reference(() => Pet, { nullable: true }) spare!: One<Pet | null>;
      }
      class Seat extends Domain {
        static mapping = { id: { composite: ['pet', 'row'] } };
        @Reference(() => Pet) pet!: One<Pet>;
        @Property() row!: number;
      }
      return { Pet, Item, Seat };
    })();

    class Pet extends Domain {
      @Property() name!: string;
      @HasMany('string') nicknames!: Many<string>;
      @ManyToMany(() => Item) toys!: Many<Item>;
    }
    class Dog extends Pet {
      @Property() breed!: string;
    }
    class Item extends Domain {
      static mapping = { tablePerHierarchy: false };
      @Reference(() => Pet, { nullable: true, unique: true }) pet!: One<Pet | null>;
      @Reference(() => Pet) spare!: One<Pet>;
    }
    class Ball extends Item {
      @Property() size!: number;
    }
    class Seat extends Domain {
      static mapping = { id: { composite: ['hall', 'pet'] } };
      @Reference(() => Pet) pet!: One<Pet>;
      @Property() row!: number | null;
      @Property() hall: string = 'main';
    }

    await thereAndBack({
      before: [old.Item, old.Seat],
      after: [Dog, Ball, Seat],
      flags: { withoutDefault: ['item.spare_id'] },
      async fill() {
        const pet = await old.Pet.create({ name: 'Tom', nicknames: ['T'] }).save(strictly);
        await old.Item.create({ pet, spare: pet }).save(strictly);
        await old.Seat.create({ pet, row: 3 }).save(strictly);
      },
      read: async () => [await rowsOf(old.Pet), await rowsOf(old.Item), plain(await old.Seat.list())],
      async check() {
        const [pet] = await Pet.list();
        expect([pet.constructor, await pet.nicknames, await Dog.count(), await Ball.count()]).toEqual([
          Pet,
          ['T'],
          0,
          0,
        ]);
        expect(await Seat.get({ hall: 'main', pet: 1 })).toMatchObject({ row: 3 });
        expect((await Item.get(1))!.spare.id).toBe(1);
      },
    });
  });
});
