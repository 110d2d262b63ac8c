import { html, Inject, TagLib, type Decimal, type TagBody } from 'sangreal';
import type { SecurityService } from 'sangreal/security';
import { preferencesOf } from '../../src/preferences';
import type { CartService } from '../services/CartService';

export class StoreTagLib extends TagLib {
  static namespace = 'store';

  @Inject() cartService!: CartService;
  @Inject() securityService!: SecurityService;

  /** The picture of an album or an artist. It stands beside their name, so it has no text of its own. */
  cover({ of }: { of: { slug: string } }) {
    const src = this.g.createLink({ mapping: 'cover', params: { slug: of.slug } });
    return html`<img class="cover" src="${src}" alt="" width="120" height="120">`;
  }

  price({ amount }: { amount: Decimal }) {
    return this.g.formatNumber({ number: amount, type: 'currency', currencyCode: 'EUR' });
  }

  /** 204 seconds are 3:24. */
  duration({ seconds }: { seconds: number }) {
    return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  }

  /** A link to this very page in another language. */
  language({ code }: { code: string }, body: TagBody) {
    const query = new URLSearchParams(this.request.queryString ?? '');
    query.set('lang', code);
    return html`<a href="?${query.toString()}" lang="${code}">${body()}</a>`;
  }

  cartCount() {
    const { size } = this.cartService.albumIds;
    return size > 0 ? html`<span class="count">${size}</span>` : '';
  }

  async theme() {
    return preferencesOf(await this.securityService.getCurrentUser()).get('theme');
  }
}
