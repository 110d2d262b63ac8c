import { Controller, withTransaction } from 'sangreal';
import { Album } from '../domain/Album';
import { Entry } from '../domain/Entry';
import { Playlist } from '../domain/Playlist';
import { Slide } from '../domain/Slide';
import { Song } from '../domain/Song';

const STRICTLY = { failOnError: true };

const titled = (count: number) => Array.from({ length: count }, (_, index) => ({ title: `No. ${index + 1}` }));

const songsOf = (album: Album) => Song.where((song) => song.album.eq(album));

/** Adds up what the work gives for each of many albums, whose one song is loaded. It stores nothing. */
function sumOverAlbums(max: number, work: (album: Album) => Promise<number>): Promise<number> {
  return withTransaction(async (transaction) => {
    const albums = await Album.list({ max });
    for (const album of albums) await Song.create({ title: 'Single', album }).save(STRICTLY);
    for (const album of albums) await album.songs;

    let sum = 0;
    for (const album of albums) sum += await work(album);
    transaction.setRollbackOnly();
    return sum;
  });
}

export class RowsController extends Controller {
  async one(id: number) {
    return this.render({ json: await Album.get(id) });
  }

  async page(max: number) {
    return { albums: await Album.list({ max }) };
  }

  async json(max: number) {
    const albums = await Album.list({ max, fetch: ['artist'] });
    const rows = [];
    for (const album of albums) rows.push({ album, artist: await album.artist });
    return this.render({ json: rows });
  }

  async byIds(count: number) {
    const albums = await Album.getAll(Array.from({ length: count }, (_, index) => index + 1));
    return this.render({ json: { count: albums.filter(Boolean).length } });
  }

  async insert(count: number) {
    const ids = await withTransaction(async () => {
      const saved = [];
      for (const values of titled(count)) saved.push(await Album.create({ ...values, artist: 1 }).save(STRICTLY));
      return saved.map((album) => album?.id);
    });
    return this.render({ json: { count: new Set(ids).size } });
  }

  async saveOwner(count: number) {
    const album = Album.create({ title: 'Box set', artist: 1, songs: titled(count) });
    await album.save(STRICTLY);
    return this.render({ json: { id: album.id, count: await Song.countByAlbum(album) } });
  }

  async saveMembers(count: number) {
    const album = Album.create({ title: 'Box set', artist: 1 });
    await withTransaction(async () => {
      await album.save(STRICTLY);
      for (const values of titled(count)) {
        const song = Song.create(values);
        album.songs.add(song);
        await song.save(STRICTLY);
      }
    });
    return this.render({ json: { count: await Song.countByAlbum(album) } });
  }

  async saveEntries(count: number) {
    const playlist = Playlist.create({});
    await withTransaction(async () => {
      await playlist.save(STRICTLY);
      for (let index = 0; index < count; index++) await Entry.create({ playlist }).save(STRICTLY);
    });
    return this.render({ json: { count: await Entry.countByPlaylist(playlist) } });
  }

  async saveCircles(count: number) {
    const slides = Array.from({ length: count }, () => Slide.create({}));
    slides.forEach((slide, index) => {
      slide.next.set(slides[index + 1] ?? null);
      slide.previous.set(slides[index - 1] ?? null);
    });
    await slides[0]?.save(STRICTLY);
    return this.render({ json: { count: slides.filter((slide) => !slide.isDirty()).length } });
  }

  async updateEach(count: number) {
    const updated = await sumOverAlbums(count, (album) => songsOf(album).updateAll({ track: 2 }));
    return this.render({ json: { count: updated } });
  }

  async readAndUpdateEach(count: number) {
    const updated = await sumOverAlbums(count, async (album) =>
      songsOf(album).updateAll({ track: (await album.songs).length + 1 }),
    );
    return this.render({ json: { count: updated } });
  }

  async deleteEach(count: number) {
    const deleted = await sumOverAlbums(count, (album) => songsOf(album).deleteAll());
    return this.render({ json: { count: deleted } });
  }

  async deleteOwner(album: Album) {
    const songs = await album.songs;
    await album.delete();
    return this.render({ json: { count: songs.length } });
  }
}
