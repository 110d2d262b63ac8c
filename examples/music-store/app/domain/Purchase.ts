import { BelongsTo, Decimal, Domain, HasMany, Property, type Many, type One } from 'sangreal';
import { LibraryItem } from './LibraryItem';
import { User } from './User';

export class Purchase extends Domain {
  @BelongsTo(() => User) user!: One<User>;
  @Property({ maxSize: 100 }) billedTo!: string;
  @Property({ scale: 2, min: 0 }) total!: Decimal;
  @Property() dateCreated!: Date;
  @HasMany(() => LibraryItem) items!: Many<LibraryItem>;

  static mapping = { sort: { dateCreated: 'desc' } };
}
