import { Controller } from 'sangreal';
import { Secured } from 'sangreal/security';
import { boot } from '../support';

describe('a mistake stops the boot', () => {
  const secured: any = Secured;

  function bootWith(decorate: (type: any) => void) {
    class DeskController extends Controller {
      index() {}
      private helper() {}
    }
    decorate(DeskController);
    return boot({ artefacts: { controller: [DeskController] } });
  }

  it.each<[string, (type: any) => void]>([
    ['DeskController names the unknown role "ROLE_ADMN". Did you mean "ROLE_ADMIN"', secured('ROLE_ADMN')],
    ['Declare it in Config.ts', secured('ACCOUNTANT')],
    ['names no role', secured([])],
    ['must stand alone', secured(['permitAll', 'ROLE_USER'])],
    ['"indx", which is no action. Did you mean "index"', secured('ROLE_USER', { only: ['indx'] })],
    ['needs a list of actions', secured('ROLE_USER', { only: [] })],
    ['has no option "except"', secured('ROLE_USER', { except: ['index'] })],
    ['"helper", which is no action', (type) => secured('ROLE_USER')(type.prototype, 'helper')],
    ['is a second rule', (type) => ['ROLE_USER', 'ROLE_ADMIN'].forEach((role) => secured(role)(type))],
    ['needs to be told who', (type) => secured(type)],
    ['takes several roles as one list', (type) => secured('ROLE_USER', 'ROLE_ADMIN')(type)],
    ['StoreService would guard nothing', () => secured('ROLE_USER')(class StoreService {})],
  ])('in @Secured: %s', (message, decorate) => expect((async () => bootWith(decorate))()).rejects.toThrow(message));

  const rule = (...rules: object[]) => ({ rules: rules.map((one) => ({ access: 'ROLE_USER', ...one })) });

  it.each([
    [rule({ url: '/a' }), 'has no option "url"'],
    [rule({}), 'needs a uri or a controller'],
    [rule({ uri: '/a', access: undefined }), 'needs a role'],
    [rule({ uri: '/a', controller: 'auth' }), 'has no option "controller"'],
    [rule({ uri: 'admin/**' }), 'malformed uri'],
    [rule({ uri: '/admin/$id' }), 'malformed uri'],
    [rule({ uri: '/**' }), 'security.defaultAccess'],
    [rule({ uri: '/a/**', access: 'permitAll' }, { uri: '/a/b/**' }), '"security.rules[1]" would never apply'],
    [rule({ controller: 'auth' }, { controller: 'auth', action: 'who' }), 'would never apply'],
    [rule({ controller: 'Auth' }), 'Did you mean "auth"'],
    [rule({ controller: 'auth', action: ['who', 'entre'] }), 'Did you mean "enter"'],
    [rule({ uri: '/auth/**' }), 'itself needs a login'],
    [{ rule: [] }, 'Did you mean "rules"'],
    [{ defaultAccess: 'denyall' }, 'Did you mean "denyAll"'],
    [{ roles: { ROLE_A: ['ROLE_B'] } }, 'unknown role "ROLE_B"'],
    [{ loginPage: { action: 'signIn' } }, '(auth.signIn) is no action'],
    [{ throttle: { attempts: 0 } }, 'whole number'],
    [{ password: { cost: 30 } }, 'do not suit scrypt'],
  ])('in the settings %j', (security, message) => expect(boot({ security })).rejects.toThrow(message));

  it('when @Secured is used without the plugin', async () => {
    @Secured('ROLE_ADMIN')
    class AuthController extends Controller {
      index() {}
    }
    await expect(boot({ plugins: [], artefacts: { controller: [AuthController] } })).rejects.toThrow(
      /AuthController.*securityService/,
    );
  });
});
