import { Domain, HasMany, HasOne, Property, type Many, type One } from 'sangreal';
import { Biography } from './Biography';
import { Book } from './Book';

export class Author extends Domain {
  @Property({ maxSize: 80, unique: true }) name!: string;
  @Property({ email: true }) email?: string;
  @Property({ minSize: 8 }) password?: string;
  @HasOne(() => Biography) biography!: One<Biography | null>;
  @HasMany(() => Book, { sort: 'title' }) books!: Many<Book>;
}
