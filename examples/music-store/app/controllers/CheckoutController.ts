import { Command, Controller, Inject, Property } from 'sangreal';
import { Secured, type SecurityService } from 'sangreal/security';
import { runFlow } from 'sangreal/webflow';
import { Album } from '../domain/Album';
import type { CartService } from '../services/CartService';
import { PurchaseRefused, type Order, type PurchaseService } from '../services/PurchaseService';

export class BillingCommand extends Command {
  @Property({ maxSize: 100 }) name!: string;
}

@Secured('ROLE_USER')
export class CheckoutController extends Controller {
  @Inject() cartService!: CartService;
  @Inject() purchaseService!: PurchaseService;
  @Inject() securityService!: SecurityService;

  /** Each state that has no action or redirect is a page in views/checkout/index. */
  async index() {
    const user = await this.securityService.requireUser();

    return runFlow({
      // The order is fixed when the flow starts, so the buyer pays for what they saw, whatever another tab does.
      scope: async () => {
        const albums = await this.cartService.albums();
        return { albumIds: albums.map((album) => album.id), total: Album.priceOf(albums) };
      },
      commands: { billing: BillingCommand },
      states: {
        start: {
          action: ({ flow }) => (flow.albumIds.length > 0 ? 'filled' : 'empty'),
          on: { filled: 'details', empty: 'cart' },
        },
        details: { on: { next: { bind: 'billing', to: 'confirm' }, cancel: 'cart' } },
        confirm: {
          model: async ({ flow }) => ({ albums: await Album.findAllByIdInList(flow.albumIds), credit: user.credit }),
          on: { pay: 'pay', back: 'details' },
        },
        pay: {
          action: ({ flow: { albumIds, total, billing } }) =>
            this.pay(user.id, { albumIds, total, billedTo: billing.name }),
          on: { paid: 'library', refused: 'cart' },
        },
        library: { redirect: { controller: 'library', action: 'index' } },
        cart: { redirect: { controller: 'cart', action: 'index' } },
      },
    });
  }

  private async pay(userId: number, order: Order) {
    try {
      await this.purchaseService.buy(userId, order);
    } catch (error) {
      if (!(error instanceof PurchaseRefused)) throw error;
      this.flash.error = this.g.message({ code: `checkout.refused.${error.reason}` });
      return 'refused';
    }

    for (const id of order.albumIds) this.cartService.albumIds.delete(id);
    this.flash.message = this.g.message({ code: 'checkout.done' });
    return 'paid';
  }
}
