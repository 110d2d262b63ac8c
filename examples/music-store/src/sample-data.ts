import { Decimal } from 'sangreal';
import { Post } from 'sangreal-blog';
import { Album, type Genre } from '../app/domain/Album';
import { Artist } from '../app/domain/Artist';
import catalogue from './sample-catalogue.json';
import { slugOf } from './slug';

const NEWS = [
  {
    title: 'The store is open',
    slug: 'open',
    published: new Date('2024-05-02T09:00Z'),
    body: 'We start with a few shelves of records that we love.\n\nMore will follow as we find them.',
  },
  {
    title: 'Semaphore Wolves are back',
    slug: 'flags-down',
    published: new Date('2024-09-13T09:00Z'),
    body: 'Flags Down is out today, five years after Loud Weather.\n\nThe foghorn is on every track.',
  },
];

/** Saves the invented artists, with their albums and songs, and some news. */
export async function saveSampleData(): Promise<void> {
  for (const { name, biography, albums } of catalogue) {
    const artist = await Artist.create({ name, slug: slugOf(name), biography }).save({ failOnError: true });

    for (const { title, year, genre, price, songs } of albums) {
      const values = { title, slug: slugOf(title), year, genre: genre as Genre, price: new Decimal(price), artist };
      const album = Album.create(values);
      Object.entries(songs).forEach(([title, seconds], index) =>
        album.addToSongs({ title, seconds, track: index + 1 }),
      );
      await album.save({ failOnError: true });
    }
  }

  for (const post of NEWS) await Post.create(post).save({ failOnError: true });
}
