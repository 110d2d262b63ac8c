import { describeEachDatabase } from '@sangreal/test-support';
import { withTransaction } from 'sangreal';
import { boot, Member, PASSWORD } from '../support';

describeEachDatabase('two instances', (databases) => {
  let first, second;

  beforeAll(async () => {
    const options = {
      config: { dataSource: { url: await databases.create(), dbCreate: 'update' } },
      security: { throttle: { attempts: 3, perAccount: 7, perAddress: 12 } },
    };
    first = await boot(options);
    // Two connections to one SQLite file in one process would wait for each other with the event loop stopped.
    second = databases.kind === 'sqlite' ? first : await boot(options);
  });
  afterAll(() => Promise.all([first, second].map((one) => one.application.stop())));

  beforeEach(() => sql('execute', 'DELETE FROM security_attempt'));
  afterEach(() => jest.restoreAllMocks());

  const on = (index: number, work: (service: any, beans: any) => any) => {
    const { application, service } = index % 2 ? second : first;
    return application.unitOfWork(() => work(service, application.beans));
  };
  const sql = (method, text) => on(0, (_, beans) => beans.get('sqlDatabase')[method](text));
  const later = (seconds) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + seconds * 1000);
  const times = (count, work) => Promise.all(Array.from({ length: count }, (_, index) => work(index)));

  describe('throttle', () => {
    const logIn = (index, name, password = 'a guess') =>
      on(index, async (service) => (await service.authenticate(name, password)).status);
    const waitFrom = (address, username) =>
      on(0, (_, beans) => beans.get('securityAttempts').count({ purpose: 'login', username, address }));

    it('lets only the allowed guesses through, though they come at once and in any spelling', async () => {
      const results = await times(10, (index) => logIn(index, ['ann', ' ANN', 'ａnn'][index % 3]));
      expect(results.sort()).toEqual([...Array(3).fill('failed'), ...Array(7).fill('throttled')]);
    });

    it('refuses the right password too until the window ends, and forgives a success', async () => {
      await first.addMember('bob');
      await times(3, (index) => logIn(index, 'bob'));
      expect(await logIn(1, 'bob', PASSWORD)).toBe('throttled');

      later(901);
      await times(2, (index) => logIn(index, 'bob'));
      for (let count = 0; count < 12; count++) expect(await logIn(count, 'bob', PASSWORD)).toBe('ok');
    });

    it('counts an attempt whose transaction rolls back', async () => {
      const undone = (service) =>
        withTransaction(async (status) => {
          await service.authenticate('cat', 'a guess');
          status.setRollbackOnly();
        });
      for (let count = 0; count < 3; count++) await on(0, undone);
      expect(await logIn(1, 'cat')).toBe('throttled');
    });

    it('lets many addresses lock an account, but not one', async () => {
      await times(10, (index) => waitFrom(`2001:db8:0:1::${index}`, 'dan'));
      const waits = await times(5, (index) => waitFrom(`::ffff:192.0.2.${index}`, 'dan'));
      expect(waits.filter((wait) => wait === 0)).toHaveLength(4);
    });

    it('stores a bounded number of rows for one address, and drops old ones', async () => {
      await times(30, (index) => waitFrom('192.0.2.1', `name ${index}`));
      expect(await sql('query', 'SELECT id FROM security_attempt')).toHaveLength(1 + 2 * 12);

      later(5000);
      expect(await waitFrom('192.0.2.1', 'eve')).toBe(0);
      expect(await sql('query', 'SELECT id FROM security_attempt')).toHaveLength(3);
    });
  });

  describe('reset tokens', () => {
    let count = 0;
    let name: string;

    beforeEach(() => first.addMember((name = `member${++count}`)));

    async function tokenFor(username) {
      let token;
      await on(0, (service) => service.requestPasswordReset(username, (_user, made) => (token = made)));
      return token;
    }
    const reset = (index, token) => on(index, (service) => service.resetPassword(token, `password ${index}`));
    const change = (values) => on(0, () => Member.where({ username: name }).updateAll(values));

    it('are stored hashed, and work once under a race', async () => {
      const token = await tokenFor(name);
      const rows = await sql('query', 'SELECT user_id, token_hash, stamp FROM security_reset_token');
      expect(rows.join()).not.toContain(token);
      expect(await reset(0, rows[0][1])).toBeNull();

      const results = await times(6, (index) => reset(index, token));
      expect(results.filter(Boolean)).toHaveLength(1);

      const password = `password ${results.findIndex(Boolean)}`;
      expect((await on(1, (service) => service.authenticate(name, password))).status).toBe('ok');
    });

    it.each<[string, () => unknown]>([
      ['an hour', () => later(3601)],
      ['a newer one', () => tokenFor(name)],
      ['a new password', () => change({ passwordHash: 'other' })],
      ['a new address', () => change({ username: `${name}-moved` })],
      ['the account is disabled', () => change({ enabled: false })],
    ])('are no good after %s', async (_, happen) => {
      const token = await tokenFor(name);
      expect((await on(1, (service) => service.findUserByResetToken(token))).username).toBe(name);

      await happen();
      expect(await reset(1, token)).toBeNull();
    });

    it('are not made for an unknown or disabled account, or too often', async () => {
      expect((await times(5, () => tokenFor(name))).filter(Boolean)).toHaveLength(3);

      later(901);
      await change({ enabled: false });
      expect([await tokenFor(name), await tokenFor('unknown')]).toEqual([undefined, undefined]);
    });
  });
});
