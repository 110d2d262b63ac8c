import { Domain, HasMany, Property, type Many } from 'sangreal';
import { SLUG } from '../../src/slug';
import { Album } from './Album';

export class Artist extends Domain {
  @Property({ maxSize: 100, unique: true }) name!: string;
  @Property({ maxSize: 100, unique: true, matches: SLUG }) slug!: string;
  @Property({ type: 'text' }) biography!: string;
  @HasMany(() => Album, { sort: 'year' }) albums!: Many<Album>;

  static searchable = { only: ['name', 'biography'], boost: { name: 5 } };
  static mapping = { sort: 'name' };
}
