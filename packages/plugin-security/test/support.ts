import { temporaryFolder } from '@sangreal/test-support';
import { Controller, createApplication, Domain, Inject, Property } from 'sangreal';
import { Secured, SecurityPlugin, type SecurityService } from 'sangreal/security';

export const PASSWORD = 'correct horse';

export class Member extends Domain {
  @Property({ unique: true }) username!: string;
  @Property() passwordHash!: string | null;
  @Property() enabled: boolean = true;
  @Property() roles: string[] = [];
}

const userDetailsService = {
  findById: (id) => Member.get(id),
  findByUsername: (username) => Member.findWhere({ username }),
  rolesOf: async (member) => member.roles,
  savePasswordHash: (member, passwordHash) => Object.assign(member, { passwordHash }).save({ failOnError: true }),
};

@Secured('permitAll')
export class AuthController extends Controller {
  @Inject() securityService!: SecurityService;

  login() {
    return 'login page';
  }

  async enter(name: string) {
    this.securityService.login(await Member.findWhere({ username: name }));
    return 'in';
  }

  async who(note?: string) {
    this.session.note ??= note;
    return `${(await this.securityService.getCurrentUser())?.username} ${this.session.note}`;
  }
}

/** @param artefacts with `controller`, those beside `AuthController` */
export async function boot({ security = {}, files = {}, artefacts = {}, config = {}, ...options }: any = {}) {
  const logs: string[] = [];
  const application = await createApplication({
    root: temporaryFolder({ 'package.json': '{}', ...files }),
    environment: 'test',
    variables: {},
    plugins: [SecurityPlugin],
    artefacts: {
      ...artefacts,
      domain: [Member, ...(artefacts.domain ?? [])],
      controller: [AuthController, ...(artefacts.controller ?? [])],
    },
    resources: (beans) => beans.value('userDetailsService', userDetailsService),
    config: { security, log: { level: 'warn', listener: ({ msg }) => logs.push(msg) }, ...config },
    ...options,
  }).start();

  const { beans } = application;
  let listening;
  const url = async () =>
    (await (listening ??= beans.get<any>('webServer').listen({ port: 0, host: '127.0.0.1' }))).url;

  async function addMember(username: string, roles: string[] = []) {
    const passwordHash = await beans.get<any>('passwordEncoder').hash(PASSWORD);
    return Member.create({ username, roles, passwordHash }).save({ failOnError: true });
  }

  /** A client that keeps its cookie and follows no redirect. */
  async function visitor(name?: string) {
    const send = async (path: string, { headers = {}, ...init }: any = {}) => {
      const address = (await url()).replace(/\/$/, '') + path;
      const response = await fetch(address, {
        ...init,
        redirect: 'manual',
        headers: { cookie: send.cookie, ...headers },
      });
      send.cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? send.cookie;
      return { status: response.status, headers: Object.fromEntries(response.headers), text: await response.text() };
    };
    send.cookie = '';

    if (name) expect((await send(`/auth/enter?name=${name}`)).text).toBe('in');
    return send;
  }

  return { application, logs, url, addMember, visitor, service: beans.get<SecurityService>('securityService') };
}
