import { Album } from '../domain/Album';

/** Each visitor has their own, and it follows them through a login. */
export class CartService {
  static scope = 'session';
  static transactional = false;

  albumIds = new Set<number>();

  /** Leaves out any that has been deleted since. */
  async albums(): Promise<Album[]> {
    return (await Album.getAll([...this.albumIds])).filter((album) => album !== null);
  }
}
