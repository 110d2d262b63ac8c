import { Domain, HasMany, Property, type Many } from 'sangreal';
import { Album } from './Album';

export class Artist extends Domain {
  @Property({ maxSize: 100, unique: true }) name!: string;
  @Property({ type: 'text' }) biography!: string | null;
  @HasMany(() => Album, { sort: 'year' }) albums!: Many<Album>;
}
