import { Domain, Property, Reference, type One } from 'sangreal';
import { Book } from './Book';

export class Edition extends Domain {
  @Reference(() => Book) book!: One<Book>;
  @Property() language!: string;
  @Property() copies: number = 0;

  static mapping = { id: { composite: ['book', 'language'] } };
}
