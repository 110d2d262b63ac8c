import { describeWithBrowser } from '@sangreal/test-support';
import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { createApp, eventually, type Server, type TestApplication } from '../support';

const EMAIL = 'ann@example.com';

const FILES = {
  'app/controllers/UserController.ts': `
    import { Controller } from 'sangreal';
    import { Secured } from 'sangreal/security';
    import { User } from '../domain/User';

    @Secured('ROLE_ADMIN')
    export class UserController extends Controller {
      static scaffold = User;
    }`,
  'app/controllers/MeController.ts': `
    import { Controller, Inject } from 'sangreal';
    import { Secured, type SecurityService } from 'sangreal/security';

    export class MeController extends Controller {
      @Inject() securityService!: SecurityService;

      @Secured('ROLE_USER')
      async index() {
        const { email } = await this.securityService.requireUser();
        return email + ' ' + (await this.tagLibs.sec.username());
      }
    }`,
  'app/services/CensusService.ts': `
    import { User } from '../domain/User';

    export class CensusService {
      static expose = ['jsonrpc'];

      async find(email: string) {
        return User.findByEmail(email);
      }
    }`,
  'app/views/mail/welcome.ejs': '<h1>Welcome</h1>',
};

describe('generate-auth', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp();
    await app.run('install-plugin security');
    await app.run('install-plugin expose');
    await app.run('generate-auth');

    app.write(FILES);
    app.edit('app/services/AccountService.ts', '_user: User', 'user: User');
    app.edit('app/services/AccountService.ts', '// await this.mailService', 'await this.mailService');
  });

  it('writes code that passes check and its own tests', async () => {
    const [checked, tested] = await Promise.all([app.run('check'), app.run('test-app')]);
    expect(checked.stdout).toContain('No problems');
    expect(tested.stdout + tested.stderr).toMatch(/Tests: +(\d+) passed, \1 total/);
  }, 180_000);

  it('has each text in both languages', () => {
    const keysOf = (name: string) => app.read(`app/i18n/${name}.properties`).match(/^[\w.]+(?==)/gm);
    expect(keysOf('auth_es')).toEqual(keysOf('auth'));
  });

  describeWithBrowser('in a browser', (browser) => {
    let server: Server;
    let page: Page;

    beforeAll(async () => {
      server = await app.serve('run-app', { env: { SANGREAL_EXPOSE_ROLE: 'ROLE_ADMIN' } });
      page = await browser().newPage({ baseURL: server.url });
    }, 120_000);
    afterAll(() => server.stop());

    async function submit(fields: Record<string, string>, button: string) {
      for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
      await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: button }).click()]);
    }

    async function accessibilityFaults() {
      await page.evaluate(axe.source);
      return page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))');
    }

    const text = (selector: string) => page.locator(selector).innerText();

    it('signs up, logs out, resets the password and logs in', async () => {
      await page.goto('/user');
      await page.getByRole('link', { name: 'Create an account' }).click();
      await submit({ Email: EMAIL, Password: 'short' }, 'Create my account');
      expect(await text('.error')).toBe('Password must have at least 12 characters');
      expect(await accessibilityFaults()).toEqual([]);

      await submit({ Password: 'the first password' }, 'Create my account');
      expect([await text('h1'), await text('[role=status]')]).toEqual(['No access', 'Welcome. Your account is ready.']);

      await submit({}, 'Log out');
      expect(await text('[role=status]')).toBe('You are logged out.');

      await page.goto('/forgot-password');
      await submit({ Email: EMAIL }, 'Send the link');
      await server.waitFor(/"Reset your password" to ann/);

      await page.goto('/sangreal/mail');
      expect(await page.locator('nav strong').allInnerTexts()).toEqual(['Reset your password', 'Welcome']);
      await page.getByRole('link', { name: /reset-password/ }).click();
      await submit({ 'New password': 'the second password' }, 'Save the password');
      await submit({}, 'Log out');

      await app.run(`grant-role ${EMAIL} ROLE_ADMIN`);
      await page.goto('/user?lang=es');
      await submit({ 'Correo electrónico': EMAIL, Contraseña: 'the first password' }, 'Iniciar sesión');
      expect(await text('[role=alert]')).toContain('no corresponden a ninguna cuenta');

      await submit({ Contraseña: 'the second password' }, 'Iniciar sesión');
      expect([await text('.username'), await text('tbody th')]).toEqual([EMAIL, EMAIL]);
      expect(await page.content()).not.toContain('scrypt');
    }, 120_000);

    it('lets a JSON client in, also to an exposed service, and follows an edited rule', async () => {
      const { request } = await browser().newContext({ baseURL: server.url });
      const logIn = async (password: string) => request.post('/login', { data: { email: EMAIL, password } });

      expect((await request.get('/me')).status()).toBe(401);
      expect((await (await logIn('a guess')).json()).errors[0].code).toBe('auth.login.failed');
      expect((await logIn('the second password')).status()).toBe(204);
      expect(await (await request.get('/me')).text()).toBe(`${EMAIL} ${EMAIL}`);

      const data = { jsonrpc: '2.0', id: 1, method: 'find', params: [EMAIL] };
      const { result } = await (await request.post('/rpc/census', { data })).json();
      expect([result.email, 'passwordHash' in result]).toEqual([EMAIL, false]);

      app.edit('app/controllers/MeController.ts', 'ROLE_USER', 'denyAll');
      await eventually(async () => expect((await request.get('/me')).status()).toBe(403));
    });
  });
});
