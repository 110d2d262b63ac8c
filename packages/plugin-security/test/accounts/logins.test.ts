import crypto from 'node:crypto';
import http from 'node:http';
import { Orm } from '@sangreal/orm';
import { Controller, Inject } from 'sangreal';
import { PasswordEncoder } from 'sangreal/security';
import { boot, Member, PASSWORD } from '../support';

let app;
afterEach(() => app.application.stop());

describe('a session', () => {
  let ann;

  beforeEach(async () => {
    app = await boot();
    ann = await app.addMember('ann');
  });

  it('gets a new id at login, and keeps its values for the same person only', async () => {
    await app.addMember('bob');
    const send = await app.visitor();
    await send('/auth/who?note=cart');
    const before = send.cookie;

    await send('/auth/enter?name=ann');
    expect((await send('/auth/who')).text).toBe('ann cart');
    expect((await (await app.visitor())('/auth/who', { headers: { cookie: before } })).text).toBe(
      'undefined undefined',
    );

    await send('/auth/enter?name=bob');
    expect((await send('/auth/who')).text).toBe('bob undefined');
  });

  it.each<[string, (member: any) => unknown]>([
    ['has a new password', (member) => Object.assign(member, { passwordHash: 'other' }).save()],
    ['is disabled', (member) => Object.assign(member, { enabled: false }).save()],
    ['is deleted', (member) => member.delete()],
  ])('ends when its user %s', async (_, change) => {
    const send = await app.visitor('ann');
    await send('/auth/who?note=private');

    await change(ann);
    expect((await send('/auth/who')).text).toBe('undefined undefined');
  });

  it('is not needed for runAs', async () => {
    expect(await app.service.runAs(ann, () => app.service.requireUser())).toBe(ann);
    await expect(app.service.requireUser()).rejects.toMatchObject({ code: 'E_NOT_LOGGED_IN' });
  });
});

describe('checking a password', () => {
  it('does the same work for any account that it refuses', async () => {
    app = await boot();
    await app.addMember('ann');
    await Object.assign(await app.addMember('disabled'), { enabled: false }).save();
    await Member.create({ username: 'passwordless' }).save();
    await app.service.authenticate('first', 'attempt');

    async function workFor(username, password) {
      const statements = [];
      const scrypt = jest.spyOn(crypto, 'scrypt');
      const stop = Orm.of(app.application).database.onStatement(({ sql }) => statements.push(sql));
      const result = await app.service.authenticate(username, password).finally(stop);

      const hashes = scrypt.mock.calls.map((call) => call.slice(2, 4));
      scrypt.mockRestore();
      return { result, statements, hashes };
    }

    const known = await workFor('ann', 'a guess');
    expect([known.result, known.hashes.length]).toEqual([{ status: 'failed' }, 1]);
    for (const name of ['unknown', 'disabled', 'passwordless']) expect(await workFor(name, PASSWORD)).toEqual(known);
  });

  it('replaces a hash that has other parameters', async () => {
    app = await boot();
    const passwordHash = await new PasswordEncoder({ cost: 2, blockSize: 1, parallelism: 1 }).hash(PASSWORD);
    await Member.create({ username: 'ann', passwordHash }).save();

    expect((await app.service.authenticate('ann', PASSWORD)).status).toBe('ok');
    expect((await Member.first()).passwordHash).toMatch(/^\$scrypt\$ln=6,r=8,p=1\$/);
    expect((await app.service.authenticate('ann', PASSWORD)).status).toBe('ok');
  });
});

describe('asking for a reset in production', () => {
  let deliver: (link: string) => unknown;

  class ForgotController extends Controller {
    @Inject() securityService;

    async index(name: string) {
      const link = (token) => this.g.createLink({ uri: '/reset', params: { token }, absolute: true });
      await this.securityService.requestPasswordReset(name, (_user, token) => deliver(link(token)));
      return 'asked';
    }
  }

  async function start(server = {}) {
    app = await boot({
      environment: 'production',
      security: { password: { cost: 4 } },
      artefacts: { controller: [ForgotController] },
      config: { server, dataSource: { url: 'sqlite::memory:', dbCreate: 'update' } },
    });
    await app.addMember('ann');
  }

  it('answers before the mail is sent, with a link that ignores the Host header', async () => {
    await start({ serverURL: 'https://shop.example', trustProxy: true });
    let fail;
    const link = new Promise((resolve) => {
      deliver = (text) => (resolve(text), new Promise((_, reject) => (fail = reject)));
    });

    const headers = { host: 'other.example', 'x-forwarded-host': 'other.example' };
    const url = new URL('/forgot?name=ann', await app.url());
    const response: any = await new Promise((resolve) => http.get(url, { headers, agent: false }, resolve));
    expect(response.resume().statusCode).toBe(200);
    expect(await link).toMatch(/^https:\/\/shop\.example\/reset\?token=[\w-]{43}$/);

    fail(new Error('No server'));
    await app.application.stop();
    expect(app.logs).toContain('A link to reset a password was not sent');
  });

  it('fails alike for everyone when the address of the site is not set', async () => {
    await start();
    expect(app.logs).toContainEqual(expect.stringContaining('server.serverURL'));

    for (const name of ['ann', 'unknown']) {
      await expect(app.service.requestPasswordReset(name, deliver)).rejects.toMatchObject({ code: 'E_NO_SERVER_URL' });
    }
  });
});
