import { Controller, Inject } from 'sangreal';
import { Album } from '../domain/Album';
import type { CartService } from '../services/CartService';

export class CartController extends Controller {
  static allowedMethods = { add: 'POST', remove: 'POST' };

  @Inject() cartService!: CartService;

  async index() {
    const albums = await this.cartService.albums();
    return { albums, total: Album.priceOf(albums) };
  }

  async add(id: number) {
    if (!(await Album.exists(id))) return this.notFound();

    this.cartService.albumIds.add(id);
    return this.redirect({ action: 'index' });
  }

  remove(id: number) {
    this.cartService.albumIds.delete(id);
    return this.redirect({ action: 'index' });
  }
}
