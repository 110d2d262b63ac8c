import { temporaryFolder } from '@sangreal/test-support';
import { Controller, createApplication } from 'sangreal';
import { ResourcesPlugin } from 'sangreal/resources';

class PageController extends Controller {
  index() {}

  row() {
    this.render({ template: 'row' });
  }
}

const running: any[] = [];
afterEach(() => Promise.all(running.splice(0).map((application) => application.stop())));

export function create({ modules = {}, files = {}, page = '', config = {}, plugins = [], ...options }: any) {
  const application = createApplication({
    root: temporaryFolder({ 'package.json': '{ "name": "shop" }', 'app/views/page/index.ejs': page, ...files }),
    environment: 'test',
    variables: {},
    plugins: [ResourcesPlugin, ...plugins],
    artefacts: { controller: [PageController], resourceModules: [modules] },
    config: { log: { level: 'silent' }, ...config },
    ...options,
  });
  running.push(application);
  return application;
}

export async function boot(options: any) {
  const application = await create(options).start();
  const { url } = await application.beans.get<any>('webServer').listen({ port: 0, host: '127.0.0.1' });
  const get = (path: string, headers = {}) => fetch(new URL(path, url), { headers });
  const text = async (path: string, headers = {}) => (await get(path, headers)).text();

  return { application, root: application.root, url, get, text };
}

export const urlsIn = (page: string) => [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, url]) => url!);

/** A page without its fingerprints and line breaks. */
export const outline = (page: string) => page.replace(/\/_resources\/|-[A-Z\d]{8}|\n\s*/g, '');
