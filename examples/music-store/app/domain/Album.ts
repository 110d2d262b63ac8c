import { BelongsTo, Decimal, Domain, HasMany, Property, type Many, type One } from 'sangreal';
import { SLUG } from '../../src/slug';
import { Artist } from './Artist';
import { Song } from './Song';

export const GENRES = ['electronic', 'folk', 'jazz', 'rock', 'soul'] as const;
export type Genre = (typeof GENRES)[number];

export class Album extends Domain {
  @Property({ maxSize: 120, unique: 'artist' }) title!: string;
  @Property({ maxSize: 120, unique: true, matches: SLUG }) slug!: string;
  @Property({ range: [1900, 2100] }) year!: number;
  @Property({ type: 'string', inList: GENRES, index: true }) genre!: Genre;
  @Property({ scale: 2, min: 0 }) price!: Decimal;
  /** Copies sold lately. ChartService counts them, and no form can set them. */
  @Property({ bindable: false }) recentSales: number = 0;
  @BelongsTo(() => Artist) artist!: One<Artist>;
  @HasMany(() => Song, { sort: 'track' }) songs!: Many<Song>;

  static searchable = { only: ['title', 'genre', 'artist.name'], boost: { title: 3 } };
  static mapping = { sort: { year: 'desc' } };

  static inGenre(genre?: Genre) {
    return Album.where(genre ? { genre } : {});
  }

  static priceOf(albums: Album[]): Decimal {
    return Decimal.sum(0, ...albums.map((album) => album.price));
  }
}
