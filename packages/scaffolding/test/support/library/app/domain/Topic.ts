import { Domain, ManyToMany, Property, type Many } from 'sangreal';
import { Book } from './Book';

export class Topic extends Domain<string> {
  @Property() label!: string;
  @ManyToMany(() => Book, { mappedBy: 'topics' }) books!: Many<Book>;

  static mapping = { id: { generator: 'assigned', type: 'string' } };
}
