import { expectTypeErrors } from '@sangreal/test-support';

it('takes any name while no types have been generated, and checks the rest', () => {
  expectTypeErrors(`
import { Controller, defineConfig, Filters, Inject, RequestParameter, urlMappings, type Filter } from 'sangreal';

declare module 'sangreal' {
  interface Session { userId?: number }
}

export class AlbumController extends Controller {
  static allowedMethods = { save: 'POST', delete: ['POST', 'DELETE'] };
  beforeInterceptor = { action: this.check, except: ['index'] };
  private check() {}

  tags(@RequestParameter('album-id') id: number) {
    const max: number = this.params.int('max', 10);
    const user: number | undefined = this.session.userId;
    this.flash.message = 'Saved';
    this.redirect({ controller: 'any', action: 'any', id, params: this.params, permanent: true });
    this.chain({ action: 'any', model: { max } });
    this.render({ view: 'show', model: { user }, status: 422 });
    this.render({ file: 'a.pdf', root: 'files', fileName: 'a.pdf' });
    this.render(this.g.link({ action: 'any' }));

    const offset: number = this.params.int('offset'); // wrong
    this.session.userId = 'ann'; // wrong
    this.render({ veiw: 'show' }); // wrong
    this.redirect({ acton: 'show' }); // wrong
    return this.withForm(() => this.withFormat({ html: () => ({ id }), json: () => this.respond(id) })).invalidToken(() => 'no');
  }
}

export class LoginFilters extends Filters {
  @Inject() users!: Set<number>;
  filters: Filter[] = [
    { uri: '/admin/**', before: () => this.users.has(this.session.userId ?? 0) || this.redirect({ controller: 'user', action: 'login' }) },
    { controller: '*', after(model) { model.page = this.actionName; } },
    { controler: '*', before() {} }, // wrong
  ];
}

urlMappings((map) => {
  map('/blog/$year', { name: 'post', controller: 'blog', action: { GET: 'show' }, constraints: { year: { matches: /x/ } } });
  map('/books', { resources: 'book' }, (map) => map('/authors', { resources: 'author', includes: ['index'] }));
  map(500, { view: '/error', exception: TypeError });
  map('/a', { resources: 'book', includes: ['list'] }); // wrong
});

defineConfig({ server: { port: 80, middleware: [(req, res, next) => next()] }, limits: { files: 1 } });
defineConfig({ limits: { bodySize: '2mb' } }); // wrong
`);
});

it('checks the names of controllers, actions and mappings once they are declared', () => {
  expectTypeErrors(`
import { Controller, type ControllerActions, type LinkGenerator } from 'sangreal';

declare module 'sangreal' {
  interface ControllerActions { album: 'index' | 'show'; user: 'login' }
  interface NamedMappings { post: true }
}
export interface AlbumController { get controllerName(): 'album' }

export class AlbumController extends Controller {
  index() {
    this.redirect({ action: 'show', id: 1 });
    this.redirect({ controller: 'user', action: 'login' });
    this.redirect({ mapping: 'post' });
    this.forward({ action: 'show' });
    this.chain({ controller: 'user' });

    this.redirect({ action: 'login' }); // wrong
    this.redirect({ controller: 'usre' }); // wrong
    this.redirect({ controller: 'user', action: 'show' }); // wrong
    this.redirect({ mapping: 'psot' }); // wrong
    this.forward({ action: 'shwo' }); // wrong
    this.chain({ action: 'shwo' }); // wrong
  }
}

export function use(links: LinkGenerator) {
  links.link({ controller: 'album', action: 'show' });
  links.link({ controller: 'album', action: 'login' }); // wrong
}
`);
});
