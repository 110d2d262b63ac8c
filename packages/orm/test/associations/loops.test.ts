import { withTransaction } from '@sangreal/orm';
import { describeEachDatabase } from '@sangreal/test-support';
import { Members } from '../../src/associations/members';
import { Album, Label, MUSIC, savedAlbum, savedArtist, Song, Tag, titlesOf } from '../support/music';
import { storeForSuite, strictly } from '../support/store';

const titled = (count: number) => Array.from({ length: count }, (_, index) => ({ title: `No. ${index}` }));
const songsOf = (album: Album) => Song.where((song) => song.album.eq(album));
const tracksOf = async (album: Album) => (await album.songs).map(({ track }) => track);

afterEach(() => jest.restoreAllMocks());

describeEachDatabase('a loop over many loaded objects', (databases) => {
  const store = storeForSuite(databases, MUSIC);

  /** Runs work on albums of one song each, which are one result of a new session. */
  async function withAlbums(count: number, work: (albums: Album[]) => Promise<void>) {
    const artist = await savedArtist();
    for (const values of titled(count)) artist.albums.add({ ...values, songs: titled(1) });
    await artist.save(strictly);
    await store().unit(async () => work(await Album.findAllByArtist(artist)));
  }

  it.each([
    ['updateAll', (album: Album) => songsOf(album).updateAll({ track: 2 }), [2]],
    ['deleteAll', (album: Album) => songsOf(album).deleteAll(), []],
  ])('visits each collection once for all of its calls of %s', (_, write, tracks) =>
    withAlbums(50, async (albums) => {
      for (const album of albums) await album.songs;

      const outdate = jest.spyOn(Members.prototype, 'outdate');
      for (const album of albums) await write(album);
      expect(outdate).toHaveBeenCalledTimes(50);
      for (const album of albums) expect(await tracksOf(album)).toEqual(tracks);
    }),
  );

  it('reloads the other objects ever more rarely when it reads and writes in bulk by turns', () =>
    withAlbums(64, async (albums) => {
      let loaded = 0;
      const stop = store().orm.events.addListener(Song, { onLoad: () => loaded++ });
      for (const album of albums) {
        expect(await tracksOf(album)).toEqual([1]);
        await songsOf(album).updateAll({ track: 2 });
      }
      stop();

      // All are loaded in the turns 0, 1, 2, 4, 8, 16 and 32.
      expect(loaded).toBe(7 * 64 + 57);
    }));

  it('still loads for all at once when all are read between bulk writes', () =>
    withAlbums(20, async (albums) => {
      for (let track = 2; track < 10; track++) {
        await Song.where((song) => song.album.inList(albums)).updateAll({ track });
        const statements = await store().statements(async () => {
          for (const album of albums) expect(await tracksOf(album)).toEqual([track]);
        });
        expect(statements).toHaveLength(1);
      }
    }));

  it('sees a bulk write in a collection that was attached or put back since the last one', async () => {
    const stranger = await store().unit(() => savedAlbum({ songs: titled(1) }));

    await withAlbums(1, async ([album]) => {
      await songsOf(album).updateAll({ track: 2 });
      await stranger.attach().songs;
      await songsOf(stranger).updateAll({ track: 3 });
      expect([await tracksOf(stranger), await tracksOf(album)]).toEqual([[3], [2]]);

      await withTransaction(async (transaction) => {
        await Song.create({ title: 'Undone', album }).save(strictly);
        await songsOf(album).updateAll({ track: 4 });
        transaction.setRollbackOnly();
      });
      await songsOf(album).updateAll({ track: 5 });
      expect(await tracksOf(album)).toEqual([5]);
    });
  });

  it('sees a bulk write in a to-one that was loaded, set or first saved since the last one', () =>
    withAlbums(1, async ([album]) => {
      const rename = (name: string) => Label.where().updateAll({ name });
      const label = Label.create({ name: 'a' });
      album.label.set(label);
      await rename('b');

      await label.save(strictly);
      for (const name of ['c', 'd']) {
        await rename(name);
        expect((await album.label)!.name).toBe(name);
      }

      await rename('e');
      album.label.set(await Label.get(label.id));
      await rename('f');
      expect((await album.label)!.name).toBe('f');
    }));

  it('that adds a member and saves the owner gets back each step that is rolled back', () =>
    store().unit(async () => {
      const album = await savedAlbum();
      await Promise.all([album.songs, album.tags]);
      const add = (title: string) => album.addToSongs({ title }).addToTags({ name: title }).save(strictly);
      const stored = () => ['songs', 'tags'].map((name) => (album as any).getPersistentValue(name).length);

      await withTransaction(async (outer) => {
        await add('a');
        await withTransaction(async (inner) => (await add('b'), await add('c'), inner.setRollbackOnly()));
        expect(stored()).toEqual([1, 1]);
        outer.setRollbackOnly();
      });
      expect(stored()).toEqual([0, 0]);

      await add('d');
      await store().unit(async () => {
        const copy = (await Album.get(album.id))!;
        expect(await titlesOf(copy.songs)).toEqual(['a', 'b', 'c', 'd']);
        expect((await copy.tags).map(({ name }: Tag) => name)).toEqual(['a', 'b', 'c', 'd']);
      });
    }));
});
