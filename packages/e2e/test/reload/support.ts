import http from 'node:http';
import { createApp, type Server, type TestApplication } from '../support';

export interface Answer {
  status: number;
  text: string;
  headers: http.IncomingHttpHeaders;
}

/** One request, with any headers at all; `fetch` would not send a `Host` of our choice. */
export function ask(url: string, headers: http.OutgoingHttpHeaders = {}, body?: string): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const options = { headers, method: body === undefined ? 'GET' : 'POST', agent: false };
    const request = http.request(url, options, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode!, text, headers: response.headers });
    });
    request.on('error', reject).end(body);
  });
}

export function controller(name: string, members: string, imports = ''): string {
  return `import { Controller, Inject } from 'sangreal';\n${imports}\nexport class ${name}Controller extends Controller {\n${members}\n}\n`;
}

/** A running application. Its `text` asks once and does not retry: a request after a save must see the new code. */
export interface Running {
  app: TestApplication;
  server: Server;
  get(path: string, headers?: http.OutgoingHttpHeaders): Promise<Answer>;
  text(path: string, headers?: http.OutgoingHttpHeaders): Promise<string>;
}

export async function runningApp(files: Record<string, string>, env: NodeJS.ProcessEnv = {}): Promise<Running> {
  const app = await createApp(files);
  const server = await app.serve('run-app', { env });
  const get: Running['get'] = (path, headers) => ask(server.url + path, headers);

  return { app, server, get, text: async (path, headers) => (await get(path, headers)).text };
}

/** Boots count themselves here, so that a test can tell a change in place from a new application. */
export const COUNT_BOOTS = {
  'app/conf/resources.ts': `export default (beans, application) => {
    const counter = application.retain('boots', () => ({ count: 0 }));
    beans.value('boots', ++counter.count);
  };`,
  'app/controllers/BootsController.ts': controller(
    'Boots',
    '@Inject() boots!: number; index() { this.render(String(this.boots)); }',
  ),
};
