import jayson from 'jayson/promise';
import { createApplication } from 'sangreal';
import { ExposePlugin } from 'sangreal/expose';

export const TOKEN = 'a-token-for-the-tests';
export const BEARER = { authorization: `Bearer ${TOKEN}` };

export async function boot({ expose = { token: TOKEN }, plugins = [], config = {}, ...options }: any) {
  const logs: any[] = [];
  const application = await createApplication({
    environment: 'test',
    variables: {},
    plugins: [ExposePlugin, ...plugins],
    config: { expose, log: { level: 'warn', listener: (record) => logs.push(record) }, ...config },
    ...options,
  }).start();
  const { port } = await application.beans.get<any>('webServer').listen({ port: 0, host: '127.0.0.1' });
  const url = `http://127.0.0.1:${port}`;

  /** Sends text as it is, for what no client library would write. */
  async function post(path: string, body: string, headers: object = BEARER) {
    const init = { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } };
    const response = await fetch(url + path, init);
    const text = await response.text();
    return { status: response.status, json: text ? JSON.parse(text) : undefined };
  }

  const clientOf = (path: string): any => jayson.client.http({ host: '127.0.0.1', port, path, headers: BEARER });
  return { application, logs, url, post, clientOf };
}
