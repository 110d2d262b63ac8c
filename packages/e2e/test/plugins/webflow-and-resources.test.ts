import { createApp, eventually, type TestApplication } from '../support';

const FILES = {
  'app/conf/ApplicationResources.ts': `
    import { defineModules } from 'sangreal/resources';
    export default defineModules({ checkout: { resources: ['js/checkout.ts'] } });`,
  'public/js/checkout.ts': 'const word: string = "first"; document.title = word;',
  'app/views/index.ejs': `<meta name="layout" content="main"><r:require module="checkout" /><r:layoutResources />
    <r:script>console.log(<%= encodeAsJSON(params.q) %>)</r:script>`,
  'no-esbuild.js': `
    const Module = require('node:module');
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (name, ...rest) => resolve(name === 'esbuild' ? 'esbuild-is-not-installed' : name, ...rest);`,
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

async function scriptOf(url: string) {
  const [script = 'none'] = /\/_resources\/[^"]+/.exec(await (await fetch(url)).text()) ?? [];
  return (await fetch(new URL(script, url))).text();
}

describe('an application with flows and resources', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp(FILES);
    await app.run('install-plugin webflow --skip-install');
    await app.run('install-plugin resources --skip-install');
  });

  it('passes check', async () => {
    expect((await app.run('check')).stdout).toContain('No problems');
  });

  it('follows edits to a script and to the modules in development', async () => {
    const server = await app.serve();
    expect(await scriptOf(server.url)).toContain('"first"');
    expect(await checkOut(server.url)).toBe('2 to Pine');

    app.edit('public/js/checkout.ts', 'first', 'second');
    await server.waitFor('Reloaded public/js/checkout.ts');
    expect(await scriptOf(server.url)).toContain('"second"');

    app.write({ 'public/js/more.ts': 'alert("more")' });
    app.edit('app/conf/ApplicationResources.ts', "'js/checkout.ts'", "'js/checkout.ts', 'js/more.ts'");
    await eventually(async () => expect(await scriptOf(server.url)).toContain('"more"'));
    await server.stop();
  });

  it('runs from a build, without esbuild', async () => {
    await app.run('build');
    expect(JSON.parse(app.read('package.json')).devDependencies).toHaveProperty('esbuild');
    expect(app.read('target/app/package.json')).not.toContain('esbuild');

    const env = { SECRET_KEY: 'k'.repeat(43), NODE_OPTIONS: `--require "${app.path('no-esbuild.js')}"` };
    const server = await app.serve('start', { env });
    expect(await scriptOf(server.url)).toContain('document.title=');

    expect(await checkOut(server.url)).toBe('2 to Pine');
    await server.stop();
  });
});
