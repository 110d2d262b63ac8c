import { Application } from '@sangreal/core';
import { temporaryFolder } from '@sangreal/test-support';
import { ValidationPlugin } from '@sangreal/validation';
import { PageRenderer, Views, ViewsPlugin } from '@sangreal/views';
import { Controller, urlMappings, WebPlugin, WebRequest } from '@sangreal/web';

const started: Application[] = [];
afterAll(() => Promise.all(started.map((application) => application.stop())));

export class AlbumController extends Controller {
  index() {}
  show() {}
  save() {}
  update() {}
  delete() {}
}

const MAPPINGS = urlMappings((map) => {
  map('/$controller/$action?/$id?(.$format)?');
  map('/blog/$year/$slug?', { name: 'post', controller: 'album', action: 'post' });
});

/** An application whose `app/views` holds these files. */
export async function startViews(views: Record<string, string | Buffer> = {}, options: any = {}) {
  const files = Object.entries(views).map(([name, text]) => [`app/views/${name}.ejs`, text]);
  const root = temporaryFolder({ ...Object.fromEntries(files), ...options.files });
  const application = new Application({
    root,
    environment: 'test',
    variables: {},
    config: options.config,
    plugins: [ValidationPlugin, WebPlugin, ViewsPlugin, ...(options.plugins ?? [])],
    artefacts: { controller: [AlbumController], urlMappings: [MAPPINGS], ...options.artefacts },
  });
  started.push(await application.start());

  const renderer = application.beans.get<PageRenderer>('pageRenderer');
  const render = (source: string, model = {}, locale?: string) => renderer.render({ source, model, locale });

  return {
    root,
    application,
    renderer,
    render,
    views: application.beans.get<Views>('viewRenderer'),
    view: (view: string, model = {}) => renderer.render({ view, model }),
    serve: async () =>
      (await application.beans.get<any>('webServer').listen({ port: 0, host: '127.0.0.1' })).url.replace(/\/$/, ''),

    /** Renders as if `album.index` had been asked for with these parameters. */
    renderIn(params: object, source: string, model = {}, method = 'GET') {
      const webRequest: any = WebRequest.detached(application, { method });
      Object.assign(webRequest, { controllerName: 'album', actionName: 'index' });
      Object.assign(webRequest.params, params);
      return webRequest.run(() => render(source, model));
    },
  };
}

export type Started = Awaited<ReturnType<typeof startViews>>;

/** One application for a whole file. */
export function useViews(views = {}, options = {}): Started {
  const holder = {};
  beforeAll(async () => void Object.assign(holder, await startViews(views, options)));
  return holder as Started;
}

export const failureOf = (work: Promise<unknown>): Promise<any> =>
  work.then(
    (result) => Promise.reject(new Error(`It did not fail, but gave: ${result}`)),
    (error) => error,
  );
