import { html, TagLib } from 'sangreal';
import {
  addMessages,
  applyTemplate,
  defineBeans,
  loadFixture,
  mockConfig,
  mockLogging,
  mockTagLib,
} from 'sangreal/testing';
import { render, testFor } from 'sangreal/testing';
import { albums, PriceService, root, ShopTagLib, StoreService } from '../support/shop';

const test = testFor(StoreService, { root, fixtures: [albums] });

describe.each([1, 2])('changes that last for one test, round %i', () => {
  it('defineBeans reaches a bean that was already built', async () => {
    expect(await test.service.buy(1, 1)).toBe(10);

    defineBeans((beans) => {
      beans.add('priceService', PriceService, { properties: { config: beans.ref('dear') } });
      beans.value('dear', { shop: { price: 99 } });
    });
    expect(await test.service.buy(1, 1)).toBe(99);
  });

  it('mockConfig changes one setting of a group', async () => {
    expect(await test.service.buy(1, 1)).toBe(10);
    mockConfig({ shop: { price: 3 } });

    expect(await test.service.buy(1, 1)).toBe(3);
    expect(test.application.config.shop).toEqual({ price: 3, currency: 'EUR' });
  });

  it('addMessages wins over the files', async () => {
    const greeting = '<g:message code="shop.greeting" />';
    expect(await applyTemplate(greeting)).toBe('Welcome');

    addMessages({ 'shop.greeting': 'Hello' });
    addMessages({ 'shop.greeting': 'Hallo' }, 'de');
    expect(await applyTemplate(greeting)).toBe('Hello');
    test.request.locale = 'de';
    expect(await applyTemplate(greeting)).toBe('Hallo');
  });

  it('mockTagLib replaces a tag, and adds a library', async () => {
    class NewsTagLib extends TagLib {
      static namespace = 'news';
      headline() {
        return html`<h2>News</h2>`;
      }
    }
    expect(await applyTemplate('<shop:price quantity="${2}" />')).toBe('<b>20</b>');

    mockTagLib(ShopTagLib, { price: ({ quantity }) => `${quantity} free` });
    expect(mockTagLib(NewsTagLib)).toBeInstanceOf(NewsTagLib);
    expect(await applyTemplate('<shop:price quantity="${2}" /><news:headline />')).toBe('2 free<h2>News</h2>');
  });
});

describe('mockLogging', () => {
  it('collects every level, of one class or of all', async () => {
    const all = mockLogging();
    const store = mockLogging(StoreService);
    await test.service.buy(1, 2);

    expect(store.records).toMatchObject([{ level: 'info', msg: 'Sold', albumId: 1 }]);
    expect([all.messages('debug'), store.messages('error')]).toEqual([['Pricing 2'], []]);
  });
});

describe('rendering', () => {
  it('renders a view, and a template whose links lead to the controller of its folder', async () => {
    const { blue } = await loadFixture(albums);
    test.flash.message = 'Thanks';

    expect(await render({ view: '/album/show', model: { album: blue } })).toContain('<p role="status">Thanks</p>');
    expect(await render({ template: '/album/row', collection: [blue], var: 'album' })).toBe(
      '<a href="/records/1">Blue</a>',
    );
    expect(await applyTemplate('<%= name %>', { name: '<Ada>' })).toBe('&lt;Ada&gt;');
  });
});

describe('mistakes', () => {
  it('are named', async () => {
    expect(() => mockTagLib(StoreService)).toThrow('takes a class that extends TagLib');
    expect(() => mockTagLib(ShopTagLib, { prise: () => '' })).toThrow('Did you mean "price"?');
    expect(() => mockLogging(class Basket {})).toThrow('has no log');
    expect(() => addMessages({}, 'not a locale')).toThrow('is not a locale');
    expect(() => defineBeans(async () => undefined)).toThrow('cannot take an async function');

    await expect(applyTemplate('<shop:prise />')).rejects.toThrow('price');
    await expect(render({ view: '/album/shwo' })).rejects.toThrow('Did you mean "/album/show"?');
    await expect(render({ view: '/album/show', modle: {} })).rejects.toThrow('Did you mean "model"?');
  });
});
