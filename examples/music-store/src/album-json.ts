import type { Album } from '../app/domain/Album';

/** An album as the API and the export give it. For a whole list, its artists and songs take one query each. */
export async function albumJson(album: Album) {
  const { slug, title, year, genre, price } = album;
  const artist = await album.artist;
  const songs = (await album.songs).map(({ track, title, seconds }) => ({ track, title, seconds }));

  return { slug, title, year, genre, price: price.toFixed(2), artist: { slug: artist.slug, name: artist.name }, songs };
}
