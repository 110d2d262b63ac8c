import { Inject, Plugin, type Application } from '@sangreal/core';
import { Action, Controller, type ControllerRegistry } from '@sangreal/web';
import { boot, serve, served } from '../support/serve';

class GreetingService {
  greet(name: string) {
    return `Hello ${name}`;
  }
}

abstract class BaseController extends Controller {
  inherited() {
    this.render('inherited');
  }
  hidden() {
    this.render('base');
  }
}

class BookAuthorController extends BaseController {
  static allowedMethods = { save: 'POST', remove: ['post', 'DELETE'], read: 'GET' };
  @Inject() greetingService!: GreetingService;
  count = 0;

  index() {
    return { names: [this.controllerName, this.actionName], count: ++this.count };
  }
  async greet(name: string) {
    await Promise.resolve();
    this.log.warn('Greeting');
    return this.greetingService.greet(name);
  }
  nothing() {}
  accepted() {
    this.response.status = 202;
  }
  save() {
    this.render('saved');
  }
  remove() {
    this.render(this.request.method);
  }
  read() {
    this.render('read');
  }
  visits() {
    this.applicationScope.visits = Number(this.applicationScope.visits ?? 0) + 1;
    this.render({ json: this.applicationScope.visits });
  }
  tagged() {
    this.render({ json: [(this.g as any).here(), (this.tagLibs as any).my.shout('hi')] });
  }
  about() {
    const { method, path, uri, xhr, cookies, ip, secure } = this.request;
    this.response.setHeader('X-Answer', 42).setCookie('theme', 'dark; blue', { maxAge: 60 });
    this.render({ json: { method, path, uri, xhr, cookies, ip, secure, agent: this.request.getHeader('X-Agent') } });
  }
  direct() {
    this.response.raw!.status(201).json({ direct: true });
  }
  protected override hidden() {}
  private secret() {}
  #inner() {}
  get accessor() {
    return () => this.#inner();
  }
  field = () => this.render('field');
  static utility() {}
}

class NamedController extends Controller {
  static defaultAction = 'list';
  index() {}
  list() {}
}

class OnlyController extends Controller {
  solo() {}
}

class UndecidedController extends Controller {
  one() {}
  two() {}
}

describe('actions', () => {
  const web = served({
    controllers: [BookAuthorController, NamedController, OnlyController, UndecidedController],
    services: [GreetingService],
  });

  it('renders the view of the action with the returned model, on a new controller each time', async () => {
    await web.client.get('/bookAuthor/index');
    const { json, headers } = await web.client.get('/bookAuthor/index');

    expect(json).toEqual({ view: '/bookAuthor/index', model: { names: ['bookAuthor', 'index'], count: 1 } });
    expect(headers['content-type']).toBe('text/html; charset=utf-8');
  });

  it.each([
    ['/bookAuthor', '/bookAuthor/index'],
    ['/named', '/named/list'],
    ['/only/', '/only/solo'],
    ['/bookAuthor/nothing', '/bookAuthor/nothing'],
  ])('answers %s with the view %s', async (path, view) => {
    expect((await web.client.get(path)).json.view).toBe(view);
  });

  it('injects beans, gives a log, and sends a returned string as text', async () => {
    const { text, headers } = await web.client.get('/bookAuthor/greet?name=<b>');

    expect([text, headers['content-type']]).toEqual(['Hello <b>', 'text/plain; charset=utf-8']);
    expect(web.logs).toMatchObject([{ name: 'controller.BookAuthorController', msg: 'Greeting' }]);
  });

  it('needs no view for an action that only sets a status', async () => {
    expect(await web.client.get('/bookAuthor/accepted')).toMatchObject({ status: 202, text: '' });
  });

  it('inherits actions from a base class', async () => {
    expect((await web.client.get('/bookAuthor/inherited')).text).toBe('inherited');
  });

  it.each(
    'hidden secret %23inner accessor field utility render redirect params log constructor toString __proto__ greetingService Index'.split(
      ' ',
    ),
  )('does not treat %s as an action', async (name) => {
    expect((await web.client.get(`/bookAuthor/${name}`)).status).toBe(404);
  });

  it.each(['/undecided', '/missing', '/constructor', '/BookAuthor', '/'])('answers %s with 404', async (path) => {
    expect((await web.client.get(path)).status).toBe(404);
  });

  it('answers another method with 405 and Allow', async () => {
    expect(await web.client.get('/bookAuthor/save')).toMatchObject({ status: 405, headers: { allow: 'POST' } });
    expect((await web.client.get('/bookAuthor/remove')).headers.allow).toBe('POST, DELETE');
    expect((await web.client.post('/bookAuthor/read')).headers.allow).toBe('GET, HEAD');
    expect((await web.client.post('/bookAuthor/save')).text).toBe('saved');
  });

  it('answers HEAD as GET, without the body', async () => {
    const answer = await web.client.send('HEAD', '/bookAuthor/read');
    expect(answer).toMatchObject({ status: 200, text: '', headers: { 'content-length': '4' } });
  });

  it('lets a posted form, but no link, choose its method', async () => {
    expect((await web.client.post('/bookAuthor/remove', { form: '_method=delete' })).text).toBe('DELETE');
    expect((await web.client.get('/bookAuthor/remove?_method=DELETE')).status).toBe(405);
    expect((await web.client.post('/bookAuthor/read', { form: '_method=GET' })).status).toBe(405);
  });

  it('lets a submit button choose the action, within its allowed methods', async () => {
    expect((await web.client.post('/bookAuthor/index', { form: '_action_save=Save' })).text).toBe('saved');
    expect((await web.client.get('/bookAuthor/index?_action_save=')).status).toBe(405);
    expect((await web.client.post('/bookAuthor/index', { form: '_action_secret=' })).status).toBe(404);
  });

  it('shares the application scope between visitors', async () => {
    await web.visitor().get('/bookAuthor/visits');
    expect((await web.visitor().get('/bookAuthor/visits')).json).toBe(2);
  });

  it('calls tags', async () => {
    expect((await web.client.get('/bookAuthor/tagged')).json).toEqual(['bookAuthor.tagged', 'HI']);
  });

  it('reads the request and writes to the response', async () => {
    const sent = { cookie: 'a=1%202; b=%zz', 'x-agent': 'test', 'hx-request': 'true' };
    const { json, headers } = await web.client.get('/bookAuthor/about?x=1', sent);

    expect(json).toEqual({
      method: 'GET',
      path: '/bookAuthor/about',
      uri: '/bookAuthor/about?x=1',
      xhr: true,
      cookies: { a: '1 2', b: '%zz' },
      ip: '127.0.0.1',
      secure: false,
      agent: 'test',
    });
    expect(headers['x-answer']).toBe('42');
    expect(headers['set-cookie']).toEqual(['theme=dark%3B%20blue; Path=/; Max-Age=60; HttpOnly; SameSite=Lax']);
  });

  it("leaves the answer to an action that uses Express's response, with the security headers", async () => {
    expect(await web.client.get('/bookAuthor/direct')).toMatchObject({
      status: 201,
      json: { direct: true },
      headers: { 'x-content-type-options': 'nosniff' },
    });
  });
});

describe('actions that no compiler described', () => {
  it('adds the actions of a plugin, with their arguments and methods, below those of the controller', async () => {
    class ThingController extends Controller {
      save() {
        this.render('own');
      }
    }
    class CrudPlugin extends Plugin {
      override doWithDynamicMethods(application: Application) {
        Object.assign(ThingController.prototype, { helper() {} });
        application.beans.get<ControllerRegistry>('controllerRegistry').addActions(() => ({
          save: { allowedMethods: 'POST', run: () => 'added' },
          show: {
            arguments: { id: Number, tags: [String] },
            run(id: number, tags: string[]) {
              this.render({ json: [this.controllerName, id, tags] });
            },
          },
        }));
      }
    }
    const { client } = await serve({ controllers: [ThingController], plugins: [CrudPlugin] });

    expect((await client.get('/thing/show/7?tags=a')).json).toEqual(['thing', 7, ['a']]);
    expect((await client.post('/thing/save')).text).toBe('own');
    expect((await client.get('/thing/save')).status).toBe(405);
    expect((await client.get('/thing/helper')).status).toBe(404);
  });

  it('takes only the methods marked with @Action from a class that tsc built', async () => {
    const source = 'return class PlainController extends Base { show(a) { return typeof a + a; } other() {} }';
    const PlainController = new Function('Base', source)(Controller);
    Action({ id: Number })(PlainController.prototype, 'show');
    const { client } = await serve({ controllers: [PlainController] });

    expect((await client.get('/plain/show/7')).text).toBe('number7');
    expect((await client.get('/plain/other')).status).toBe(404);
  });
});

it('follows a controller that is replaced while the server runs', async () => {
  const versions = [
    class PageController extends Controller {
      old() {}
    },
    class PageController extends Controller {
      fresh() {}
    },
  ];
  const { client, application } = await serve({ controllers: [versions[0]] });
  expect((await client.get('/page/old')).status).toBe(200);

  application.registry.add({ ...application.artefact('controller', 'page')!, value: versions[1] });
  application.beans.add('pageController', versions[1], { scope: 'prototype' });

  expect([(await client.get('/page/old')).status, (await client.get('/page/fresh')).status]).toEqual([404, 200]);
});

it.each([
  [
    { allowedMethods: { svae: 'POST' } },
    'TypoController.allowedMethods names "svae", which is no action. Did you mean "save"?',
  ],
  [{ defaultAction: 'list' }, 'TypoController.defaultAction names "list"'],
  [{ allowCrossSite: ['hook'] }, 'TypoController.allowCrossSite names "hook"'],
])('stops the boot for %j', async (statics, message) => {
  class TypoController extends Controller {
    save() {}
  }
  await expect(boot({ controllers: [Object.assign(TypoController, statics)] })).rejects.toThrow(message);
});
