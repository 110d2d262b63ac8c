import { Inject } from '@sangreal/core';
import { Controller, Filters, type Filter } from '@sangreal/web';
import { echoController } from '../support/echo';
import { boot, serve, served } from '../support/serve';

let trace: string[] = [];
beforeEach(() => void (trace = []));

class TraceService {
  add(step: string) {
    trace.push(step);
  }
}

class BookController extends Controller {
  index() {
    trace.push('action');
    return { from: 'action' };
  }
  fail() {
    throw new Error('Out of order');
  }
  pass() {
    this.forward({ controller: 'admin', action: 'show' });
  }
}

class GuardedController extends Controller {
  beforeInterceptor = { action: this.requireLogin, except: 'login' };
  afterInterceptor = { action: 'decorate', only: ['index'] };

  index() {
    return { a: 1 };
  }
  login() {
    return { a: 2 };
  }
  private requireLogin() {
    if (!this.params.user) this.redirect({ action: 'login' });
  }
  private async decorate(model: any) {
    model.user = this.params.user;
  }
}

class ClosedController extends Controller {
  async beforeInterceptor() {
    this.response.status = 403;
    return false;
  }
  index() {
    trace.push('action');
  }
}

class OuterFilters extends Filters {
  @Inject() traceService!: TraceService;

  filters: Filter[] = [
    {
      controller: 'book',
      before: async () => this.traceService.add(`outer before ${this.controllerName}.${this.actionName}`),
      after: (model) => {
        this.traceService.add('outer after');
        model.outer = true;
      },
      afterView: (error) => this.traceService.add(`outer afterView ${(error as Error)?.message}`),
    },
    { controller: 'admin', before: () => this.sendError(401) },
  ];
}

class InnerFilters extends Filters {
  static dependsOn = [OuterFilters];

  filters: Filter[] = [
    {
      controller: 'book',
      before() {
        trace.push('inner before');
        if (this.params.stop) this.render({ text: 'stopped', status: 403 });
      },
      after() {
        trace.push('inner after');
        if (this.params.swap) this.render({ json: 'swapped' });
        return !this.params.skip;
      },
      afterView: () => trace.push('inner afterView'),
    },
  ];
}

const controllers = [BookController, GuardedController, ClosedController, echoController('AdminController')];

describe('filters', () => {
  const web = served({ controllers, filters: [InnerFilters, OuterFilters], services: [TraceService] });
  const entering = ['outer before book.index', 'inner before'];

  it('wrap the action and the view, and may change the model', async () => {
    expect((await web.client.get('/book')).json.model).toEqual({ from: 'action', outer: true });
    expect(trace).toEqual([
      ...entering,
      'action',
      'inner after',
      'outer after',
      'inner afterView',
      'outer afterView undefined',
    ]);
  });

  it('end the request by answering it', async () => {
    expect(await web.client.get('/book?stop=1')).toMatchObject({ status: 403, text: 'stopped' });
    expect(trace).toEqual([...entering, 'outer afterView undefined']);
  });

  it('may skip the view, or answer in its place', async () => {
    expect((await web.client.get('/book?skip=1')).text).toBe('');
    expect((await web.client.get('/book?swap=1')).json).toBe('swapped');
  });

  it('hear of an error in afterView', async () => {
    expect((await web.client.get('/book/fail')).status).toBe(500);
    expect(trace.slice(2)).toEqual(['inner afterView', 'outer afterView Out of order']);
  });

  it.each(['/admin', '/admin/', '/%61dmin/show.json', '/admin?controller=book', '/book/pass'])(
    'guard the action behind %s',
    async (path) => {
      expect((await web.client.get(path)).status).toBe(401);
    },
  );

  it('run inside them the interceptors of a controller, with only and except', async () => {
    expect((await web.client.get('/guarded')).headers.location).toBe('/guarded/login');
    expect((await web.client.get('/guarded?user=ann')).json.model).toEqual({ a: 1, user: 'ann' });
    expect((await web.client.get('/guarded/login?user=ann')).json.model).toEqual({ a: 2 });
    expect((await web.client.get('/guarded/requireLogin')).status).toBe(404);
  });

  it('take a method as an interceptor, which is no action', async () => {
    expect([(await web.client.get('/closed')).status, trace]).toEqual([403, []]);
    expect((await web.client.get('/closed/beforeInterceptor')).status).toBe(404);
  });
});

describe('an interceptor that names no action', () => {
  abstract class Guarded extends Controller {
    beforeInterceptor = { action: () => false, only: ['delete', 'publish'] };
  }
  class SongController extends Guarded {
    delete() {}
  }
  class AlbumController extends Controller {
    beforeInterceptor = { action: () => false, only: ['remove'] };
    delete() {}
  }
  class LateController extends Controller {
    user = this.session.user;
    beforeInterceptor = { action: () => false, only: ['delte'] };
    delete() {}
  }

  it('stops the boot, unless a base class has it for other subclasses', async () => {
    await expect(boot({ controllers: [AlbumController] })).rejects.toThrow('beforeInterceptor names "remove"');
    await expect(boot({ controllers: [SongController] })).resolves.toBeDefined();
  });

  it('fails every request of a controller that only a request can make', async () => {
    const { client } = await serve({ controllers: [LateController] });
    expect((await client.get('/late/delete')).text).toContain('Did you mean &quot;delete&quot;?');
  });
});

const filtersWith = (filter: object) =>
  class OneFilters extends Filters {
    filters: Filter[] = [{ before: () => this.render('matched'), ...filter }];
  };

const PATHS = [
  '/',
  '/book',
  '/admin',
  '/admin/show/',
  '/%61dmin/show.json',
  '/admin/index?_action_show=',
  '/admin/show/1',
];

it.each([
  [{}, 'xxxxxxx'],
  [{ controller: '*', action: '*' }, 'xxxxxxx'],
  [{ controller: 'bo*|other' }, '.x.....'],
  [{ controller: ['book', 'admin'], actionExclude: 'show' }, '.xx....'],
  [{ action: /sho?w/, invert: true }, 'xxx....'],
  [{ controllerExclude: 'admin' }, 'xx.....'],
  [{ uri: '/admin/**' }, '..xxxxx'],
  [{ uri: '/admin/show' }, '...xxx.'],
  [{ uri: '/*', uriExclude: '/book' }, 'x.x....'],
])('matches %j', async (filter, expected) => {
  const { client } = await serve({
    controllers,
    filters: [filtersWith(filter)],
    mappings: (map) => {
      map('/$controller/$action?/$id?(.$format)?');
      map('/', { view: '/index' });
    },
  });
  const answers = await Promise.all(PATHS.map((path) => client.get(path)));
  expect(answers.map(({ text }) => (text === 'matched' ? 'x' : '.')).join('')).toBe(expected);
});

it.each([
  [{ controler: 'book' }, 'Did you mean "controller"?'],
  [{ uri: 'admin/**' }, 'does not start with "/"'],
  [{ before: undefined }, 'has no before, after or afterView'],
])('stops the boot for the filter %j', async (filter, message) => {
  await expect(boot({ filters: [filtersWith(filter)] })).rejects.toThrow(message);
});
