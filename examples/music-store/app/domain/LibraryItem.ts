import { BelongsTo, Decimal, Domain, Property, Reference, type One } from 'sangreal';
import { Album } from './Album';
import { Purchase } from './Purchase';
import type { User } from './User';

/** An album that someone bought, with what it cost then. */
export class LibraryItem extends Domain {
  @BelongsTo(() => Purchase) purchase!: One<Purchase>;
  // A reference, so an album that somebody owns cannot be deleted.
  @Reference(() => Album) album!: One<Album>;
  @Property({ scale: 2, min: 0 }) price!: Decimal;

  static of(user: User) {
    return LibraryItem.where((item) => item.purchase.user.eq(user));
  }
}
