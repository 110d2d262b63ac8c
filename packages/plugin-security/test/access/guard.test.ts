import { Orm } from '@sangreal/orm';
import { Controller, Domain, Property } from 'sangreal';
import { Secured } from 'sangreal/security';
import { boot, Member } from '../support';

const PAGE = { headers: { accept: 'text/html,*/*;q=0.8' } };

class Album extends Domain {
  @Property() title!: string;
}

@Secured('ROLE_ADMIN')
@Secured('permitAll', { only: ['index'] })
class AlbumController extends Controller {
  static scaffold = Album;
}

@Secured('ROLE_ADMIN')
class MemberController extends Controller {
  static scaffold = Member;
}

@Secured('isAuthenticated')
abstract class Desk extends Controller {
  @Secured(['ROLE_EDITOR', 'ROLE_ADMIN'])
  edit() {
    return 'edit';
  }
}

class DeskController extends Desk {
  index() {
    return 'index';
  }

  override edit() {
    return 'own edit';
  }

  @Secured('ROLE_USER')
  read() {
    return 'read';
  }

  @Secured('denyAll')
  closed() {
    return 'closed';
  }
}

class OpenController extends Controller {
  index() {
    return 'open';
  }

  ruled() {
    return 'ruled';
  }

  pass(to: string, does: string) {
    this.forward({ controller: to, action: does });
  }

  hand() {
    this.chain({ controller: 'desk', action: 'edit', model: { a: 1 } });
  }

  tags() {}
}

class ReportController extends Controller {
  static defaultAction = 'show';

  show() {
    return 'report';
  }

  yearly() {
    return 'yearly';
  }

  summary() {
    return 'summary';
  }
}

const FILES = {
  'app/conf/UrlMappings.js': `exports.default = (map) => {
    map('/$controller/$action?/$id?(.$format)?');
    map('/api/albums', { resources: 'album' });
    map('/staff/reports/$id(.$format)?', { controller: 'report', action: 'show' });
    map('/staff/years/$year/$part?', { controller: 'report', action: 'yearly', constraints: { year: { min: 2000 } } });
    map('/staff/summaries/$slug', { controller: 'report', action: 'summary' });
    map('/summaries/$slug', { controller: 'report', action: 'summary' });
    map('/staff/rota', { view: '/rota' });
    map('/staff/help', { view: '/rota' });
  };`,
  'app/views/rota.ejs': 'rota',
  'app/views/layouts/main.ejs': '<f:navigation /><g:layoutBody />',
  'app/views/auth/denied.ejs': 'Not for you',
  'app/views/open/tags.ejs': `<sec:ifLoggedIn>in <sec:username /> <sec:loggedInUserInfo field="enabled" /></sec:ifLoggedIn>
    <sec:ifNotLoggedIn>out</sec:ifNotLoggedIn>
    <sec:ifAnyGranted roles="ROLE_EDITOR, ROLE_USER">any</sec:ifAnyGranted>
    <sec:ifAllGranted roles="ROLE_ADMIN,ROLE_USER">all</sec:ifAllGranted>
    <sec:ifNotGranted roles="\${['ROLE_ADMIN']}">not</sec:ifNotGranted>
    <sec:access controller="report" action="show">access</sec:access>
    <sec:noAccess action="ruled">noAccess</sec:noAccess>`,
};

describe('access', () => {
  let app, nobody, user, editor, admin;

  beforeAll(async () => {
    app = await boot({
      files: FILES,
      artefacts: {
        domain: [Album],
        controller: [AlbumController, MemberController, DeskController, OpenController, ReportController],
      },
      config: { server: { contextPath: '/shop' } },
      security: {
        roles: { ROLE_EDITOR: [] },
        rules: [
          { uri: '/staff/help', access: 'permitAll' },
          { uri: '/staff/**', access: 'ROLE_ADMIN' },
          { uri: '/desk/closed', access: 'permitAll' },
          { controller: 'open', action: 'ruled', access: 'ROLE_EDITOR' },
        ],
      },
    });

    await Album.create({ title: 'Blue' }).save({ failOnError: true });
    await app.addMember('user', ['ROLE_USER']);
    await app.addMember('editor', ['ROLE_EDITOR']);
    await app.addMember('admin', ['ROLE_ADMIN']);
    [nobody, user, editor, admin] = await Promise.all([undefined, 'user', 'editor', 'admin'].map(app.visitor));
  });
  afterAll(() => app.application.stop());

  const statuses = (path, init?) =>
    Promise.all([nobody, user, editor, admin].map(async (send) => (await send(path, init)).status));

  it.each([
    ['/open', [200, 200, 200, 200]],
    ['/desk', [401, 200, 200, 200]],
    ['/desk/read', [401, 200, 403, 200]],
    ['/desk/edit', [401, 403, 200, 200]],
    ['/desk/closed', [401, 403, 403, 403]],
    ['/open/ruled', [401, 403, 200, 403]],
    ['/open/pass?to=desk&does=edit', [401, 403, 200, 200]],
    ['/open/pass?to=open&does=ruled', [401, 403, 200, 403]],
    ['/open/index?_action_ruled=', [401, 403, 200, 403]],
    ['/album/index.json', [200, 200, 200, 200]],
    ['/staff/help', [200, 200, 200, 200]],
    ['/summaries/may', [200, 200, 200, 200]],
  ])('gives %s to nobody, a user, an editor and an admin as %j', async (path, expected) => {
    expect(await statuses(path)).toEqual(expected);
  });

  it.each([
    ...['/album/show/1', '/album/show/1.json', '/album/show/1.xml', '/album/show?id=1&format=xml', '/%61lbum/show/1/'],
    ...['/api/albums/1', '/staff/rota', '/st%61ff/rota/', '/staff/reports/7.json', '/report/show/7', '/report'],
    ...['/staff/years/2020', '/report/yearly?year=2020', '/report/yearly.json', '/staff/summaries/may'],
    '/open/pass?to=report&does=show',
  ])('keeps %s for an admin', async (path) => {
    expect(await statuses(path)).toEqual([401, 403, 403, 200]);
  });

  it('refuses a write before it happens', async () => {
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"title": "Red"}' };
    expect(await statuses('/api/albums', init)).toEqual([401, 403, 403, 201]);
    expect(await Album.count()).toBe(2);
  });

  it('guards the target of a chain', async () => {
    const { headers } = await user('/open/hand');
    expect((await user(headers.location.replace('/shop', ''))).status).toBe(403);
  });

  it('sends a browser to the login page, with a way back from a GET', async () => {
    expect((await nobody('/desk/edit?a=1', PAGE)).headers.location).toBe(
      '/shop/auth/login?returnTo=%2Fdesk%2Fedit%3Fa%3D1',
    );
    expect((await nobody('/desk/edit', { ...PAGE, method: 'POST' })).headers.location).toBe('/shop/auth/login');
    expect(await user('/desk/edit', PAGE)).toMatchObject({ status: 403, text: 'Not for you' });
    expect(nobody.cookie).toBe('');
  });

  it('sends no other client there', async () => {
    const json = await nobody('/desk', { headers: { accept: 'application/json' } });
    expect([json.status, JSON.parse(json.text).errors[0].code]).toEqual([401, 'E_UNAUTHORIZED']);
    expect(JSON.parse((await user('/album/show/1.json', PAGE)).text).errors[0].code).toBe('E_FORBIDDEN');

    expect(await nobody('/desk', { headers: { ...PAGE.headers, 'hx-request': 'true' } })).toMatchObject({
      status: 401,
      headers: { 'hx-redirect': '/shop/auth/login' },
    });
  });

  it('keeps guarded pages out of caches, and runs no query for an open one', async () => {
    expect((await user('/desk')).headers['cache-control']).toBe('no-store');

    const statements = [];
    const stop = Orm.of(app.application).database.onStatement(({ sql }) => statements.push(sql));
    await user('/open');
    expect(statements).toHaveLength(0);
    await user('/open/tags').finally(stop);
    expect(statements).toHaveLength(1);
  });

  it('shows each visitor their parts of a page', async () => {
    const pages = await Promise.all([nobody, editor, admin].map((send) => send('/open/tags')));
    expect(pages.map(({ text }) => text.replace(/\s+/g, ' ').trim())).toEqual([
      'out not noAccess',
      'in editor true any not',
      'in admin true any all access noAccess',
    ]);
  });

  it('lists in the navigation only what the visitor may open', async () => {
    expect((await user('/album', PAGE)).text).not.toContain('Members');
    expect((await admin('/album', PAGE)).text).toContain('Members');
  });

  it.each([
    ['<sec:ifNotGranted roles="ROLE_ADMN">x</sec:ifNotGranted>', 'Did you mean "ROLE_ADMIN"'],
    ['<sec:ifAllGranted roles="${[]}">x</sec:ifAllGranted>', 'names no role'],
    ['<sec:noAccess controller="desk" action="eddit">x</sec:noAccess>', 'Did you mean "edit"'],
    ['<sec:loggedInUserInfo field="passwordHash" />', 'no property "passwordHash" that a page may show'],
  ])('refuses %s', async (source, message) => {
    const render = () => app.application.beans.get('pageRenderer').render({ source });
    await expect(app.service.runAs(await Member.first(), render)).rejects.toThrow(message);
  });
});

it('does not open an action because an open path forwards to it', async () => {
  const { application, visitor } = await boot({
    artefacts: { controller: [OpenController] },
    security: { defaultAccess: 'isAuthenticated', rules: [{ uri: '/open/pass', access: 'permitAll' }] },
  });
  const send = await visitor();

  const forwarded = await send('/open/pass?to=open&does=index');
  const missing = await send('/open/pass?to=open&does=nothing');
  await application.stop();

  // The second shows that the forwarding action itself ran.
  expect(forwarded.status).toBe(401);
  expect(missing.status).not.toBe(401);
});

it('closes whatever has no rule under defaultAccess', async () => {
  const { application, visitor } = await boot({
    files: FILES,
    artefacts: { domain: [Album], controller: [OpenController, AlbumController, ReportController] },
    security: { defaultAccess: 'isAuthenticated', rules: [{ uri: '/staff/help', access: 'permitAll' }] },
  });
  const send = await visitor();

  const answers = await Promise.all(['/open', '/staff/rota', '/staff/help', '/auth/login'].map((path) => send(path)));
  await application.stop();
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 200, 200]);
});
