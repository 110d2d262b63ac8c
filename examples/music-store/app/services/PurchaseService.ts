import type { Decimal } from 'sangreal';
import { Album } from '../domain/Album';
import { LibraryItem } from '../domain/LibraryItem';
import { Purchase } from '../domain/Purchase';
import { User } from '../domain/User';

export interface Order {
  albumIds: number[];
  billedTo: string;
  /** The price that the buyer agreed to. */
  total: Decimal;
}

export class PurchaseRefused extends Error {
  constructor(readonly reason: 'changed' | 'owned' | 'credit') {
    super(`The purchase was refused: ${reason}`);
  }
}

export class PurchaseService {
  /** Like every async method of a service, this is one transaction: the buyer pays and gets the albums, or neither. */
  async buy(userId: number, { albumIds, billedTo, total }: Order): Promise<Purchase> {
    // The lock makes two checkouts of one account take turns, so that they cannot spend the same credit.
    const user = await User.lock(userId);
    const albums = await Album.findAllByIdInList(albumIds);

    if (!user || albums.length !== albumIds.length || !Album.priceOf(albums).eq(total))
      throw new PurchaseRefused('changed');
    if (await LibraryItem.of(user).countByAlbumInList(albums)) throw new PurchaseRefused('owned');
    if (user.credit.lt(total)) throw new PurchaseRefused('credit');

    user.credit = user.credit.minus(total);
    await user.save({ failOnError: true });

    const purchase = Purchase.create({ user, billedTo, total });
    for (const album of albums) purchase.addToItems({ album, price: album.price });
    return purchase.save({ failOnError: true });
  }
}
