import { BelongsTo, Domain, Property, type One } from 'sangreal';
import { Album } from './Album';

export class Song extends Domain {
  @Property() title!: string;
  @Property({ min: 1 }) track!: number;
  @Property({ min: 1 }) seconds!: number;
  @BelongsTo(() => Album) album!: One<Album>;

  static searchable = { only: ['title'] };
}
