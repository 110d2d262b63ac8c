import { Inject } from '@sangreal/core';
import {
  BelongsTo,
  Domain,
  Embedded,
  HasMany,
  withTransaction,
  type DomainEvents,
  type Many,
  type One,
} from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import { Album, Artist, MUSIC, savedAlbum, savedArtist, titlesOf } from '../support/music';
import { storeForSuite, strictly, withStore } from '../support/store';

class Place {
  @Property() city!: string;
}

class Note extends Domain {
  @Property({ type: 'json' }) data: any = { tags: [] };
  @Property() due: Date = new Date(1000);
  @Property() bytes: Buffer = Buffer.from([1]);
  @Embedded(() => Place) place?: Place;
}

class JournalService {
  lines: string[] = [];
}

abstract class Logged extends Domain {
  @Inject() journalService!: JournalService;
  @Property() name!: string;

  note(event: string) {
    this.journalService.lines.push(`${event} ${this.name}`);
    if (this.name === `throw ${event}`) throw new Error('Failed on purpose');
    return this.name !== `refuse ${event}`;
  }

  beforeValidate() {
    this.note('beforeValidate');
  }
  async beforeInsert() {
    return this.note('beforeInsert');
  }
  afterInsert() {
    this.note('afterInsert');
  }
  beforeUpdate() {
    return this.note('beforeUpdate');
  }
  afterUpdate() {
    this.note('afterUpdate');
  }
  beforeDelete() {
    return this.note('beforeDelete');
  }
  afterDelete() {
    this.note('afterDelete');
  }
  onLoad() {
    this.note('onLoad');
  }
}

class Folder extends Logged {
  @HasMany(() => Page) pages!: Many<Page>;
}

class Page extends Logged {
  @BelongsTo(() => Folder) folder!: One<Folder>;
}

describeEachDatabase('sessions and events', (databases) => {
  const store = storeForSuite(databases, [...MUSIC, Note, Folder], { services: [JournalService] });
  const storedName = async ({ id }: Artist) =>
    (await store().sql(`SELECT "name" FROM "artist" WHERE "id" = ${id}`))[0][0];

  it('has one object for a row in a unit of work, and shares none between two', async () => {
    const { id, artist } = await savedAlbum();

    const first = await store().unit(async () => {
      const album = (await Album.get(id))!;
      album.title = 'Unsaved';
      expect(await store().statements(async () => expect(await Album.get(`${id}`)).toBe(album))).toEqual([]);
      expect((await (await Artist.get(artist.id))!.albums)[0]).toBe(album);
      expect(await Album.withNewSession(() => Album.get(id))).not.toBe(album);
      return album;
    });
    expect([first.title, (await store().unit(() => Album.get(id)))!.title]).toEqual(['Unsaved', 'Blue']);
  });

  it('knows what is dirty, inside mutable values too', async () => {
    const { id } = await Note.create({ place: { city: 'Oslo' } }).save(strictly);
    const note = (await Note.get(id))!;

    note.due = new Date(1000);
    expect(note.isDirty()).toBe(false);

    note.data.tags.push('x');
    note.due.setTime(2000);
    note.bytes[0] = 2;
    note.place!.city = 'Bergen';
    expect(note.dirtyPropertyNames).toEqual(['data', 'due', 'bytes', 'place']);
    expect([note.isDirty('due'), note.getPersistentValue('place')]).toEqual([true, { city: 'Oslo' }]);
    expect(() => note.isDirty('dew' as any)).toThrow('Did you mean "due"?');

    await note.save(strictly);
    expect([note.isDirty(), await Note.get(id)]).toEqual([false, note]);
  });

  it('refreshes values and associations', async () => {
    const album = await savedAlbum({ songs: [{ title: 'A' }] });
    Object.assign(album, { title: '' }).songs.add({ title: 'Unsaved' });
    await album.validate();
    await store().sql(`UPDATE "album" SET "year" = 1950 WHERE "id" = ${album.id}`);

    expect(await album.refresh()).toMatchObject({ title: 'Blue', year: 1950 });
    expect([await titlesOf(album.songs), album.isDirty(), album.hasErrors()]).toEqual([['A'], false, false]);
  });

  it('discards, attaches and clears', () =>
    Artist.withSession(async (session) => {
      const artist = await savedArtist();
      artist.discard();
      const other = (await Artist.get(artist.id))!;

      expect([artist.isAttached(), other.isAttached()]).toEqual([false, true]);
      expect(() => artist.attach()).toThrow('merge()');

      session.clear();
      expect(await Artist.get(artist.attach().id)).toBe(artist);
    }));

  it("merges a detached object's changes, unless it is stale", async () => {
    const detached = await savedAlbum();
    Object.assign(detached, { year: 1984 }).songs.add({ title: 'Merged' });

    await store().unit(async () => {
      const managed = (await Album.get(detached.id))!;
      expect(await detached.merge()).toBe(managed);
      await expect(detached.merge()).rejects.toMatchObject({ code: 'E_OPTIMISTIC_LOCKING' });
    });

    const stored = (await Album.get(detached.id))!;
    expect([stored.year, await titlesOf(stored.songs)]).toEqual([1984, ['Merged']]);
  });

  it.each([
    ['manual', 0, 'Mara'],
    ['commit', 0, 'commit'],
    ['auto', 1, 'auto'],
  ] as const)(
    'with the flushMode %s, a query finds %d changed rows and the commit stores %s',
    async (mode, found, name) => {
      const { id } = await savedArtist();

      const artist = await Artist.withSession((session) => {
        session.flushMode = mode;
        return withTransaction(async () => {
          const loaded = Object.assign((await Artist.get(id))!, { name: mode });
          expect(await Artist.where({ name: mode }).count()).toBe(found);
          return loaded;
        });
      });
      expect(await storedName(artist)).toBe(name);
    },
  );

  it('flushes no object that was read as read-only, and rolls back for one that is invalid', async () => {
    const [first, second] = [await savedArtist(), await savedArtist()];

    await Artist.withSession(async (session) => {
      session.flushMode = 'commit';
      await withTransaction(async () => ((await Artist.read(first.id))!.name = 'Read'));
      await expect(withTransaction(async () => ((await Artist.get(second.id))!.name = ''))).rejects.toMatchObject({
        code: 'E_VALIDATION',
      });
      await withTransaction(() => Artist.count());
    });
    expect([await storedName(first), await storedName(second)]).toEqual(['Mara', 'Mara']);
  });

  describe('events', () => {
    const heard = () => store().application.beans.get<JournalService>('journalService').lines.splice(0);
    beforeEach(() => void heard());

    it('come in order, for owned objects too, and for an update only when something changed', async () => {
      const { id } = await Folder.create({ name: 'f', pages: [{ name: 'p' }] }).save(strictly);
      expect(heard()).toEqual([
        'beforeValidate f',
        'beforeValidate p',
        'beforeInsert f',
        'beforeInsert p',
        'afterInsert f',
        'afterInsert p',
      ]);

      const folder = await (await Folder.get(id))!.save(strictly);
      await folder.bind({ name: 'g' }).save();
      expect(heard()).toEqual(['onLoad f', 'beforeValidate f', 'beforeValidate g', 'beforeUpdate g', 'afterUpdate g']);

      await folder.delete();
      expect(heard()).toEqual(['beforeDelete g', 'onLoad p', 'beforeDelete p', 'afterDelete g', 'afterDelete p']);
    });

    it('cancel the whole write by returning false, or by throwing afterwards', async () => {
      const withPage = (name: string) => Folder.create({ name: 'cancelled', pages: [{ name }] });

      expect(await withPage('refuse beforeInsert').save()).toBeNull();
      await expect(withPage('refuse beforeInsert').save(strictly)).rejects.toMatchObject({ code: 'E_WRITE_CANCELLED' });
      await expect(withPage('throw afterInsert').save()).rejects.toThrow('on purpose');
      expect(await Folder.where({ name: 'cancelled' }).count()).toBe(0);

      const folder = await withPage('refuse beforeDelete').save(strictly);
      expect(await folder.delete()).toBe(false);
      expect(await folder.bind({ name: 'refuse beforeUpdate' }).save()).toBeNull();
      expect(await Folder.where({ name: 'cancelled' }).count()).toBe(1);
    });

    it('reach global listeners, whose changes are written', async () => {
      const events = store().application.beans.get<DomainEvents>('domainEvents');
      const inserted: string[] = [];
      const stops = [
        events.addListener({ afterInsert: (object) => inserted.push(object.constructor.name) }),
        events.addListener(Artist, { beforeInsert: (artist) => void (artist.name = artist.name.toUpperCase()) }),
      ];

      const album = await savedAlbum();
      stops.forEach((stop) => stop());
      await savedArtist();

      expect([inserted, await storedName(await album.artist)]).toEqual([['Artist', 'Album'], 'MARA']);
      expect(() => events.addListener({ afterInsret() {} } as any)).toThrow('Did you mean "afterInsert"?');
    });
  });
});

describe('in development', () => {
  it('warns of a failed save only when nobody reads its errors', () =>
    withStore('sqlite::memory:', MUSIC, { environment: 'development' }, async (store) => {
      await store.unit(async () => {
        const artist = Artist.create();
        if (!(await artist.save())) expect(artist.errors.errorCount).toBe(1);
      });
      expect(store.warnings).toBe('');

      await store.unit(() => Artist.create().save());
      expect(store.warnings).toMatch(/Saving a new Artist failed.*Name is required/s);
    }));
});
