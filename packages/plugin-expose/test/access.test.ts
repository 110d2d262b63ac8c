import { Controller, Inject, Plugin } from 'sangreal';
import { SecurityPlugin } from 'sangreal/security';
import { BEARER, boot, TOKEN } from './support';

const PING = '{"jsonrpc": "2.0", "method": "ping", "id": 1}';

class PingService {
  static expose = ['jsonrpc'];
  @Inject({ optional: true }) securityService;

  async ping() {
    return (await this.securityService?.getCurrentUser())?.username ?? 'pong';
  }
}

class QuietService {
  ping() {}
}

const artefacts = { service: [PingService, QuietService] };

describe('who is let in', () => {
  let app;
  afterEach(() => app.application.stop());

  const status = async (headers, path = '/rpc/ping') => (await app.post(path, PING, headers)).status;

  it.each(['development', 'production'])('is nobody in %s, until something is configured', async (environment) => {
    app = await boot({ artefacts, expose: {}, environment });

    expect([await status({}), await status({ authorization: 'Bearer undefined' })]).toEqual([403, 403]);
    expect(app.logs.map(({ msg }) => msg)).toContainEqual(expect.stringContaining('closed until "expose.token"'));
  });

  it('is whoever has the token, by any URL', async () => {
    app = await boot({ artefacts, expose: {}, variables: { SANGREAL_EXPOSE_TOKEN: TOKEN } });

    expect(await status(BEARER)).toBe(200);
    for (const authorization of ['', 'Bearer ', TOKEN, `Bearer ${TOKEN}x`, `Bearer ${TOKEN.slice(1)}`]) {
      expect(await status({ authorization })).toBe(401);
    }
    expect([await status({}, '/jsonRpc/call?service=ping'), await status({}, '/rpc/none')]).toEqual([401, 401]);
  });

  it('reaches only exposed services of the application, by POST and JSON', async () => {
    class TheirService extends PingService {}
    class OtherPlugin extends Plugin {
      artefacts = { service: [TheirService] };
    }
    app = await boot({
      artefacts,
      plugins: [OtherPlugin],
      expose: { token: TOKEN, path: '/api/rpc' },
      config: { server: { contextPath: '/shop' } },
    });

    const paths = ['ping', 'quiet', 'their'].map((name) => `/shop/api/rpc/${name}`);
    expect(await Promise.all(paths.map((path) => status(BEARER, path)))).toEqual([200, 404, 404]);
    expect(await status({ ...BEARER, 'content-type': 'text/plain' }, paths[0])).toBe(415);
    expect((await fetch(app.url + paths[0], { headers: BEARER })).status).toBe(405);
    expect((await app.post(paths[0], '{')).json.error.code).toBe(-32700);
  });

  it('is a user with the role, but not from a page of another site', async () => {
    const userOf = (id) => ({ id, username: id, enabled: true, passwordHash: null });
    const users = { findById: async (id) => userOf(id), rolesOf: async ({ id }) => [`ROLE_${id}`] };

    class EnterController extends Controller {
      @Inject() securityService;

      index(name: string) {
        this.securityService.login(userOf(name));
        return 'in';
      }
    }
    app = await boot({
      artefacts: { ...artefacts, controller: [EnterController] },
      plugins: [SecurityPlugin],
      expose: { role: 'ROLE_ADMIN' },
      resources: (beans) => beans.value('userDetailsService', users),
    });
    const as = async (name) => ({
      cookie: (await fetch(`${app.url}/enter?name=${name}`)).headers.get('set-cookie').split(';')[0],
    });

    expect((await app.post('/rpc/ping', PING, await as('ADMIN'))).json.result).toBe('ADMIN');
    expect([await status({}), await status(BEARER), await status(await as('USER'))]).toEqual([401, 401, 403]);
    expect(await status({ ...(await as('ADMIN')), 'sec-fetch-site': 'cross-site' })).toBe(403);
  });
});

describe('a mistake stops the boot', () => {
  class OldService {
    static expose = ['jmx'];
  }
  class OddService {
    static expose = ['jsonrpc'];
    take(_other: QuietService) {}
  }

  it.each([
    ['needs 16 or more', { expose: { token: '' } }],
    ['Did you mean "token"', { expose: { tokens: TOKEN } }],
    ['needs the plugin "security"', { expose: { role: 'ROLE_ADMIN' } }],
    ['unknown role "ROLE_ADMN"', { expose: { role: 'ROLE_ADMN' }, plugins: [SecurityPlugin] }],
    ['OldService.expose is not a list of known protocols', { artefacts: { service: [OldService] } }],
    ['OddService.take takes a QuietService', { artefacts: { service: [OddService] } }],
  ])('%s', (message, options) => expect(boot(options)).rejects.toThrow(message));
});
