import { Decimal } from 'sangreal';
import { Post } from 'sangreal-blog';
import { CATALOGUE, NEWS } from '../../src/catalogue';
import { Album } from '../domain/Album';
import { Artist } from '../domain/Artist';

export class BootStrap {
  /** Fills an empty store. */
  async init(): Promise<void> {
    if ((await Artist.count()) > 0) return;

    await Artist.withTransaction(async () => {
      for (const { albums, ...details } of CATALOGUE) {
        const artist = await Artist.create(details).save({ failOnError: true });

        for (const { songs, price, ...values } of albums) {
          const album = Album.create({ ...values, price: new Decimal(price), artist });
          Object.entries(songs).forEach(([title, seconds], index) => {
            album.songs.add({ title, seconds, track: index + 1 });
          });
          await album.save({ failOnError: true });
        }
      }

      for (const post of NEWS) await Post.create(post).save({ failOnError: true });
    });
  }
}
