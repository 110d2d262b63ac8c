import { createApp, type TestApplication } from '../support';

const FILES = {
  'app/controllers/CheckoutController.ts': `
    import { Command, Controller, Property } from 'sangreal';
    import { runFlow } from 'sangreal/webflow';

    export class AddressCommand extends Command {
      @Property() street!: string;
    }

    export class CheckoutController extends Controller {
      buy() {
        return runFlow({
          scope: () => ({ count: 2 }),
          commands: { address: AddressCommand },
          states: {
            address: { on: { next: { bind: 'address', to: 'thanks' }, cancel: { to: 'cancelled', allowGet: true } } },
            thanks: {},
            cancelled: { redirect: { controller: 'checkout', action: 'buy' } },
          },
        });
      }
    }`,
  'app/views/checkout/buy/address.ejs': `<meta name="layout" content="main"><g:renderErrors bean="\${address}" />
    <g:form action="buy"><g:textField name="street" bean="\${address}" /><g:submitButton name="next" value="Next" /></g:form>
    <g:link event="cancel">Cancel</g:link><a href="<g:createLink event="cancel" />"><%= flowExecutionKey %></a>`,
  'app/views/checkout/buy/thanks.ejs': '<%= count %> to <%= address.street %>',
  'test/unit/Checkout.test.ts': `
    import { testFor } from 'sangreal/testing';
    import { testFlow } from 'sangreal/webflow';
    import { CheckoutController } from '../../app/controllers/CheckoutController';

    const { startFlow } = testFlow(testFor(CheckoutController), 'buy');
    it('starts', async () => expect((await startFlow()).state).toBe('address'));`,
};

async function checkOut(url: string) {
  const started = await fetch(new URL('/checkout/buy', url), { redirect: 'manual' });
  const headers = { cookie: started.headers.getSetCookie()[0]!.split(';')[0]! };
  const body = new URLSearchParams({ _eventId_next: '', street: 'Pine' });
  return (await fetch(new URL(started.headers.get('location')!, url), { method: 'POST', headers, body })).text();
}

describe('an application with flows and resources', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp(FILES);
    await app.run('install-plugin webflow --skip-install');
  });

  it('passes check', async () => {
    expect((await app.run('check')).stdout).toContain('No problems');
  });

  it('runs from a build', async () => {
    await app.run('build');
    const server = await app.serve('start', { env: { SECRET_KEY: 'k'.repeat(43) } });

    expect(await checkOut(server.url)).toBe('2 to Pine');
    await server.stop();
  });
});
