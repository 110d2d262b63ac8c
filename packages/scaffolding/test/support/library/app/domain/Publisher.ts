import { Domain, Property } from 'sangreal';

export class Publisher extends Domain<string> {
  @Property() name!: string;
  @Property() city?: string;

  static mapping = { id: { generator: 'uuid' } };

  toString() {
    return this.city ? `${this.name} (${this.city})` : this.name;
  }
}
