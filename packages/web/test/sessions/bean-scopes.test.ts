import { Inject } from '@sangreal/core';
import { Controller } from '@sangreal/web';
import { served } from '../support/serve';

class Tally {
  count = 0;
  next() {
    return ++this.count;
  }
}

class SingletonService extends Tally {}
class PrototypeService extends Tally {
  static scope = 'prototype';
}
class RequestService extends Tally {
  static scope = 'request';
}
class FlashService extends Tally {
  static scope = 'flash';
}

class CartService {
  static scope = 'session';
  @Inject() storeService!: StoreService;
  tally = new Tally();
  since = new Date(5);
}

class StoreService {
  @Inject() cartService!: CartService;
  @Inject() requestService!: RequestService;
  @Inject() mailer!: Mailer;
  name = 'unnamed';
}

class Mailer {
  @Inject() storeService!: StoreService;
  from = '';
  constructor(readonly host: string) {}
}

class ScopeController extends Controller {
  @Inject() singletonService!: SingletonService;
  @Inject() prototypeService!: PrototypeService;
  @Inject() requestService!: RequestService;
  @Inject() flashService!: FlashService;
  @Inject() storeService!: StoreService;

  count(id: 'singleton' | 'prototype' | 'flash') {
    this.render({ json: this[`${id}Service`].next() });
  }
  async twice() {
    this.requestService.next();
    await new Promise(setImmediate);
    this.render({ json: this.storeService.requestService.next() });
  }
  cart(add: boolean) {
    const { tally, since, storeService } = this.storeService.cartService;
    this.render({ json: [add ? tally.next() : tally.count, since.getTime(), storeService === this.storeService] });
  }
  wiring() {
    const { name, mailer } = this.storeService;
    this.render({ json: [name, mailer.host, mailer.from, mailer.storeService === this.storeService] });
  }
}

const web = served({
  controllers: [ScopeController],
  services: [SingletonService, PrototypeService, RequestService, FlashService, CartService, StoreService],
  resources: (beans) => beans.add('mailer', Mailer, { arguments: ['smtp'], properties: { from: 'default' } }),
  config: { beans: { storeService: { name: 'Vinyl' }, mailer: { from: 'shop' } } },
});

it.each([
  ['singleton', [1, 2, 3, 4]],
  ['prototype', [1, 1, 1, 1]],
  ['flash', [1, 2, 1, 2]],
])('keeps a %s service for as long as it should', async (scope, expected) => {
  const counts = [];
  while (counts.length < 4) counts.push((await web.client.get(`/scope/count/${scope}`)).json);
  expect(counts).toEqual(expected);
});

it('gives each of several requests its own request service, also through a singleton', async () => {
  const answers = await Promise.all([1, 2, 3].map(() => web.client.get('/scope/twice')));
  expect(answers.map(({ json }) => json)).toEqual([2, 2, 2]);
});

it("stores a session service's own fields, once they change", async () => {
  expect((await web.client.get('/scope/cart')).headers['set-cookie']).toBeUndefined();

  await web.client.get('/scope/cart?add=true');
  expect((await web.client.get('/scope/cart?add=true')).json).toEqual([2, 5, true]);
  expect((await web.visitor().get('/scope/cart')).json).toEqual([0, 5, true]);
});

it('wires resources, overrides from the settings, and beans that need each other', async () => {
  expect((await web.client.get('/scope/wiring')).json).toEqual(['Vinyl', 'smtp', 'shop', true]);
});

it('explains a scoped bean that is used outside a request', () => {
  expect(() => web.application.beans.get('cartService')).toThrow('has the scope "session", and there is no request');
});
