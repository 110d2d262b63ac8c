import { temporaryFolder } from '@sangreal/test-support';
import { Command, Controller, createApplication, Decimal, Domain, Inject, Property } from 'sangreal';
import { defineFlow, runFlow, WebflowPlugin } from 'sangreal/webflow';

export class Album extends Domain {
  @Property() title!: string;
}

export class AddressCommand extends Command {
  @Property({ minSize: 3 }) street!: string;
  @Property() floor!: number | null;
  @Property() password!: string | null;

  get label() {
    return `${this.street}/${this.floor}`;
  }
}

export class Declined extends Error {}

export class TillService {
  static transactional = false;
  sales: string[] = [];
  /** A test may hold a payment up, or make it fail. */
  beforePaying = async () => {};
}

const giftFlow = defineFlow({
  scope: () => ({ note: '', giver: '' }),
  states: {
    note: { on: { save: { to: 'wrapped', run: ({ flow }) => (flow.note = `from ${flow.giver}`) }, drop: 'dropped' } },
    wrapped: {},
    dropped: {},
  },
});

export class ShopController extends Controller {
  @Inject() tillService!: TillService;

  buy() {
    return runFlow({
      scope: async () => ({ albums: await Album.list(), price: new Decimal('9.90'), gift: '', extra: null as unknown }),
      commands: { address: AddressCommand },
      states: {
        address: {
          on: {
            next: {
              bind: 'address',
              to: 'confirm',
              run: ({ flow, conversation }) => {
                conversation.visits = Number(conversation.visits ?? 0) + 1;
                flow.extra = this.params.extra;
                if (flow.address.street === 'Nowhere') flow.address.errors.rejectValue('street', 'far', "It's too far");
                return !flow.address.hasErrors();
              },
            },
            cancel: { to: 'cancelled', allowGet: true },
          },
        },
        confirm: {
          model: ({ flow }) => ({ total: flow.price.times(2) }),
          on: {
            pay: 'pay',
            gift: 'gift',
            reserve: { once: true, run: () => this.tillService.sales.push('reserved') },
            hold: { once: true, to: 'audit', run: () => this.tillService.sales.push('held') },
            keepNew: { run: ({ flow }) => flow.albums.push(Album.create({ title: 'New' })) },
          },
        },
        gift: {
          subflow: giftFlow,
          input: ({ flow }) => ({ giver: flow.address.street }),
          on: {
            wrapped: { to: 'confirm', run: ({ flow, output }) => (flow.gift = `${output.note}`) },
            dropped: 'confirm',
          },
        },
        pay: {
          action: async ({ flow }) => {
            await this.tillService.beforePaying();
            this.tillService.sales.push(flow.address.label);
          },
          on: { success: 'thanks' },
          catch: [{ error: Declined, to: 'confirm', run: () => (this.flash.message = 'Declined') }],
        },
        audit: { action() {}, on: { success: { to: 'thanks', run: () => false } } },
        thanks: {},
        cancelled: { redirect: { action: 'home', params: { why: 'a b&c' } } },
      },
    });
  }

  other() {
    return runFlow({
      states: {
        first: { view: '/shop/buy/gift/note', on: { pay: 'spin' } },
        spin: { action() {}, on: { success: 'spin' } },
      },
    });
  }

  home() {
    return 'home';
  }
}

export const FILES = {
  'package.json': '{ "name": "shop" }',
  'app/views/shop/buy/address.ejs': `<h1>Address</h1><%= flash.message %><g:renderErrors bean="\${address}" />
    <g:form><g:textField name="street" bean="\${address}" /><g:textField name="floor" bean="\${address}" />
    <g:submitButton name="next" value="Next" /></g:form><g:link event="cancel">Cancel</g:link><g:form action="home" />`,
  'app/views/shop/buy/confirm.ejs': `<h1>Confirm <%= address.label %></h1><%= flash.message %>
    <p>[<%= albums.map((album) => album?.title ?? 'gone') %>] total <%= total %> visits <%= visits %> gift <%= gift %>.
    <%- JSON.stringify(extra) %></p><g:form action="buy"><g:submitButton name="pay" value="Pay" /></g:form>`,
  'app/views/shop/buy/gift/note.ejs': '<h1>Note</h1>',
  'app/views/shop/buy/thanks.ejs': '<h1>Thanks <%= address.label %></h1>',
};

export const ARTEFACTS = { controller: [ShopController], domain: [Album], service: [TillService] };

const running: any[] = [];
afterEach(() => Promise.all(running.splice(0).map((application) => application.stop())));

export async function boot(config: any = {}) {
  const application = createApplication({
    root: temporaryFolder(FILES),
    environment: 'test',
    variables: {},
    plugins: [WebflowPlugin],
    artefacts: ARTEFACTS,
    config: { log: { level: 'silent' }, ...config },
  });
  running.push(application);
  await application.start();

  const { url } = await application.beans.get<any>('webServer').listen({ port: 0, host: '127.0.0.1' });
  const { origin } = new URL(url);
  return { application, origin, till: application.beans.get<TillService>('tillService'), visitor: new Visitor(origin) };
}

/** Keeps a cookie and follows redirects. */
export class Visitor {
  cookie = '';
  constructor(public origin: string) {}

  async open(path: string, form?: Record<string, string>, headers = {}) {
    const response = await fetch(this.origin + path, {
      redirect: 'manual',
      headers: { cookie: this.cookie, ...headers },
      ...(form && { method: 'POST', body: new URLSearchParams(form) }),
    });
    this.cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? this.cookie;

    const [text, location] = [await response.text(), response.headers.get('location')];
    return location ? this.open(location) : { path, text, status: response.status, headers: response.headers };
  }

  signal(page: { path: string }, event: string, fields = {}) {
    return this.open(page.path, { [`_eventId_${event}`]: '', ...fields });
  }

  async toConfirm(street = 'Pine') {
    return this.signal(await this.open('/shop/buy'), 'next', { street, floor: '2' });
  }
}
