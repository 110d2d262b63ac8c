import { BelongsTo, Domain, HasMany, ManyToMany, Reference, type Many, type One } from '@sangreal/orm';
import { Decimal, Property } from '@sangreal/validation';

export class Artist extends Domain {
  @Property() name!: string;
  @HasMany(() => Album) albums!: Many<Album>;
}

export class Label extends Domain {
  @Property() name!: string;
  @HasMany(() => Album) albums!: Many<Album>;
}

export class Album extends Domain {
  @Property({ maxSize: 120, unique: 'artist' }) title!: string;
  @Property({ range: [1900, 2100] }) year: number = 2000;
  @Property({ min: 0 }) price?: Decimal;
  @Property({ bindable: false }) featured: boolean = false;
  @Property() dateCreated!: Date;
  @Property() lastUpdated!: Date;
  @BelongsTo(() => Artist) artist!: One<Artist>;
  @Reference(() => Label) label!: One<Label | null>;
  @HasMany(() => Song, { sort: 'track' }) songs!: Many<Song>;
  @ManyToMany(() => Tag) tags!: Many<Tag>;
}

export class Song extends Domain {
  @Property({ unique: 'album' }) title!: string;
  @Property() track: number = 1;
  @BelongsTo(() => Album) album!: One<Album>;
}

export class Tag extends Domain {
  @Property() name!: string;
  @ManyToMany(() => Album, { mappedBy: 'tags' }) albums!: Many<Album>;
}

export const MUSIC = [Artist, Label, Album, Song, Tag];

export function savedArtist(name = 'Mara'): Promise<Artist> {
  return Artist.create({ name }).save({ failOnError: true });
}

export async function savedAlbum(values: object = {}): Promise<Album> {
  return Album.create({ title: 'Blue', artist: await savedArtist(), ...values }).save({ failOnError: true });
}

export async function titlesOf(collection: PromiseLike<{ title: string }[]>): Promise<string[]> {
  return (await collection).map(({ title }) => title);
}

export async function namesOf(collection: PromiseLike<{ name: string }[]>): Promise<string[]> {
  return (await collection).map(({ name }) => name);
}
