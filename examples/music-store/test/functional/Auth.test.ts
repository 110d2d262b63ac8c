import { MailRecorder } from 'sangreal/mail';
import { functionalTest } from 'sangreal/testing';
import { User } from '../../app/domain/User';
import { AccountService } from '../../app/services/AccountService';

const EMAIL = 'ann@example.com';
const PASSWORD = 'a long enough password';
const NEW_PASSWORD = 'another long password';

describe('accounts', () => {
  const { browser, newBrowser, bean, usesOtherServer } = functionalTest();

  // Under --war or --base-url, mail is recorded in the server's process.
  const itWithMail = usesOtherServer ? it.skip : it;

  beforeEach(() => bean(AccountService).createUser(EMAIL, PASSWORD));

  async function send(path: string, fields: Record<string, string>, visitor = browser) {
    await visitor.get(path);
    await visitor.fill(fields).submit();
  }

  function logIn(password = PASSWORD, visitor = browser) {
    return send('/login', { email: EMAIL, password }, visitor);
  }

  async function isLoggedIn(visitor = browser) {
    await visitor.get('/change-password');
    return visitor.path === '/change-password';
  }

  it('signs up, with no say in roles', async () => {
    const params = { email: 'Bob@Example.com', password: PASSWORD, 'roles[0].authority': 'ROLE_ADMIN' };
    await browser.post('/sign-up', { params });

    const bob = await User.findByEmail('bob@example.com');
    expect((await bob?.roles)?.map(String)).toEqual(['ROLE_USER']);
    expect(await isLoggedIn()).toBe(true);
  });

  it('refuses a short password, and an address that is taken', async () => {
    await send('/sign-up', { email: 'bob@example.com', password: 'short' });
    expect(browser).toHaveContent('at least 12 characters');

    await send('/sign-up', { email: EMAIL.toUpperCase(), password: PASSWORD });
    expect(browser).toHaveContent('already has an account');
    expect(await isLoggedIn()).toBe(false);
  });

  it('logs in, returns to the page that asked, and logs out', async () => {
    await send('/change-password', { email: EMAIL, password: PASSWORD });
    expect(browser.path).toBe('/change-password');

    await browser.post('/logout');
    expect(await isLoggedIn()).toBe(false);
  });

  it.each(['https://example.com/', '//example.com/', '/\\example.com', '/\t/example.com'])(
    'stays on the site for the return address %j',
    async (returnTo) => {
      browser.followRedirects = false;
      await browser.post('/login', { params: { email: EMAIL, password: PASSWORD, returnTo } });

      expect(browser).toHaveStatus(303);
      expect(new URL(browser.redirectedUrl!, browser.url).origin).toBe(new URL(browser.url).origin);
    },
  );

  it.each([EMAIL, 'nobody@example.com'])('refuses guesses at %s, and then throttles them', async (email) => {
    for (let count = 0; count < 5; count++) {
      await send('/login', { email, password: 'a guess' });
      expect(browser).toHaveContent('do not match an account');
    }

    await send('/login', { email, password: PASSWORD });
    expect(browser).toHaveStatus(429);
  });

  itWithMail('resets a password by a link that works once', async () => {
    await send('/forgot-password', { email: EMAIL });
    const [link = ''] = (await bean(MailRecorder).waitFor({ to: EMAIL, subject: /password/ })).links;

    await send(link, { password: NEW_PASSWORD });
    await browser.get(link);
    expect(browser).toHaveStatus(410);

    const other = newBrowser();
    await logIn(NEW_PASSWORD, other);
    expect(await isLoggedIn(other)).toBe(true);
  });

  it('ends other sessions when the password changes', async () => {
    const other = newBrowser();
    await logIn(PASSWORD, other);
    await logIn();

    await send('/change-password', { oldPassword: 'a guess', password: NEW_PASSWORD });
    expect(browser).toHaveContent('not your current password');
    expect(await isLoggedIn(other)).toBe(true);

    await send('/change-password', { oldPassword: PASSWORD, password: NEW_PASSWORD });
    expect([await isLoggedIn(), await isLoggedIn(other)]).toEqual([true, false]);
  });

  it('ends sessions for good when the account is disabled', async () => {
    await logIn();

    const user = (await User.findByEmail(EMAIL))!;
    for (const enabled of [false, true]) {
      user.enabled = enabled;
      await user.save({ failOnError: true });
    }
    expect(await isLoggedIn()).toBe(false);
  });

  it('lets no form set the roles or the password of a user', async () => {
    const admin = await bean(AccountService).createUser('admin@example.com', PASSWORD, ['ROLE_ADMIN']);
    const roles = (await admin.roles).map((role) => role.id);

    const user = (await User.findByEmail(EMAIL))!;
    await user.bind({ roles, passwordHash: 'chosen' }).save({ failOnError: true });
    expect((await user.roles).map(String)).toEqual(['ROLE_USER']);
    expect(user.passwordHash).not.toBe('chosen');
  });
});
