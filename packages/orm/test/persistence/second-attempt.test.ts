import { BelongsTo, Domain, Embedded, HasMany, withTransaction, type Many, type One } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Property } from '@sangreal/validation';
import { Album, Artist, MUSIC, savedAlbum, savedArtist, titlesOf } from '../support/music';
import { storeForSuite, strictly } from '../support/store';

class Recovery {
  @Property() answer!: string;
}

class Member extends Domain {
  @Property() password!: string;
  @Embedded(() => Recovery) recovery!: Recovery;
  @HasMany('string') roles!: Many<string>;
  @HasMany(() => Revision, { list: true }) revisions!: Many<Revision>;

  beforeInsert() {
    this.password = `hash(${this.password})`;
    this.recovery.answer = `hash(${this.recovery.answer})`;
    this.roles.add('reader');
  }

  beforeUpdate() {
    this.revisions.add({ number: this.version });
  }
}

class Revision extends Domain {
  @Property() number!: number;
  @BelongsTo(() => Member) member!: One<Member>;
}

const newMember = () => Member.create({ password: 'a', recovery: { answer: 'b' } });
const rolledBack = (work: () => unknown) =>
  withTransaction(async (status) => {
    await work();
    status.setRollbackOnly();
  });

describeEachDatabase('what a before event changes', (databases) => {
  storeForSuite(databases, [Member]);

  it('is written, in collections too', async () => {
    const member = await newMember().save(strictly);
    member.roles.add('writer');
    await member.save(strictly);

    const stored = (await Member.get(member.id))!;
    expect([await stored.roles, await stored.revisions]).toMatchObject([['reader', 'writer'], [{ number: 0 }]]);
    expect([stored.version, member.isDirty()]).toEqual([1, false]);
  });

  it('is undone by a rollback, so that a second attempt does it once', async () => {
    const member = newMember();
    await rolledBack(() => member.save(strictly));
    await member.save(strictly);
    expect(await Member.get(member.id)).toMatchObject({ password: 'hash(a)', recovery: { answer: 'hash(b)' } });

    member.password = 'c';
    await rolledBack(() => member.save(strictly));
    await member.save(strictly);
    expect(await (await Member.get(member.id))!.revisions).toHaveLength(1);
  });

  it('stays where the program has changed the value again', async () => {
    const member = newMember();
    await rolledBack(async () => ((await member.save(strictly)).password = 'later'));
    expect(member.password).toBe('later');
  });
});

describeEachDatabase('saves of one object at the same time', (databases) => {
  const store = storeForSuite(databases, MUSIC);

  it('take turns', async () => {
    const artist = Artist.create({ name: 'Twice' });
    await Promise.all([artist.save(strictly), artist.save(strictly)]);
    await Promise.all(['A', 'B', 'C'].map((name) => Object.assign(artist, { name }).save(strictly)));

    expect(await Artist.list()).toMatchObject([{ name: 'C' }]);
  });

  it.each([false, true])('write each change of a collection (in a transaction: %s)', (transactional) =>
    store().unit(async () => {
      const album = await savedAlbum();
      const addAll = () =>
        Promise.all(
          ['A', 'B', 'C'].map((title, track) => {
            album.songs.add({ title, track });
            album.tags.add({ name: title });
            return album.save(strictly);
          }),
        );
      await (transactional ? withTransaction(addAll) : addAll());

      const stored = (await Album.withNewSession(() => Album.get(album.id)))!;
      expect([await titlesOf(stored.songs), (await stored.tags).length]).toEqual([['A', 'B', 'C'], 3]);
    }),
  );
});

describeEachDatabase('a session that flushes on commit', (databases) => {
  storeForSuite(databases, MUSIC, { dataSource: { flushMode: 'commit' } });

  it('still writes the objects that a bulk update of other rows made it forget', async () => {
    const ids = [(await savedArtist('A')).id, (await savedArtist('B')).id, (await savedArtist('C')).id];

    await withTransaction(async () => {
      const [first, second] = await Artist.getAll(ids);
      first!.name = 'Before';
      await Artist.where({ name: 'C' }).updateAll({ name: 'Bulk' });
      second!.name = 'After';
    });
    expect((await Artist.getAll(ids)).map((artist) => artist!.name)).toEqual(['Before', 'After', 'Bulk']);
  });

  it('in the mode auto, lets each of several queries at once see a change', async () => {
    const { id } = await savedAlbum();

    await Album.withSession(async (session) => {
      session.flushMode = 'auto';
      (await Album.get(id))!.title = 'Changed';
      const counts = await Promise.all([1, 2, 3].map(async () => Album.where({ title: 'Changed' }).count()));
      expect(counts).toEqual([1, 1, 1]);
    });
  });

  it('writes nothing that an inner transaction changed before it failed', async () => {
    const ids = [(await savedArtist('A')).id, (await savedArtist('B')).id];

    await withTransaction(async () => {
      const [outer, inner] = await Artist.getAll(ids);
      outer!.name = 'Kept';
      await rolledBack(() => (inner!.name = 'Undone'));
    });
    expect((await Artist.getAll(ids)).map((artist) => artist!.name)).toEqual(['Kept', 'B']);
  });
});
