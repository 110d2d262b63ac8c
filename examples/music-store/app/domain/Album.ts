import { BelongsTo, Decimal, Domain, HasMany, Property, type Many, type One } from 'sangreal';
import { Artist } from './Artist';
import { Song } from './Song';

export class Album extends Domain {
  @Property({ maxSize: 120, unique: 'artist' }) title!: string;
  @Property({ range: [1900, 2100] }) year!: number;
  @Property() genre!: 'Folk' | 'Jazz' | 'Rock';
  @Property({ scale: 2, min: 0 }) price!: Decimal;
  @BelongsTo(() => Artist) artist!: One<Artist>;
  @HasMany(() => Song, { sort: 'track' }) songs!: Many<Song>;
}
