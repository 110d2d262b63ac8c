import https from 'node:https';
import net from 'node:net';
import { once } from 'node:events';
import { createApp, eventually, type TestApplication } from '../support';

const textAt = async (url: string) => (await fetch(url)).text();

describe('run-app', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp({
      'app/conf/BootStrap.ts': `export class BootStrap {
        init() {
          if (process.env.BREAK) throw new Error('No seed');
          console.log('init');
        }
        destroy() { console.log('destroy'); }
      }`,
    });
    await app.run('create-controller store');
  });

  it('serves the welcome page, picks up changes, and stops cleanly', async () => {
    const server = await app.serve('run-app --port 0', { env: { PORT: undefined } });
    expect(server.stdout).toMatch(/^Server running\. Browse to http:\/\/localhost:\d+$/m);
    expect(await textAt(server.url)).toContain('<a href="/store">StoreController</a>');
    expect(await textAt(`${server.url}/css/main.css`)).toBe(app.read('public/css/main.css'));
    expect((await fetch(`${server.url}/nowhere`)).status).toBe(404);

    app.edit('app/controllers/StoreController.ts', "'Store'", "'Open late'");
    await eventually(async () => expect(await textAt(`${server.url}/store`)).toContain('<h1>Open late</h1>'));

    await app.run('create-controller basket');
    await eventually(async () => expect(await textAt(`${server.url}/basket`)).toContain('<h1>Basket</h1>'));

    const { status, stdout } = await server.stop('SIGINT');
    expect([status, stdout.match(/^(init|destroy)$/gm)]).toEqual([0, ['init', 'destroy']]);
  });

  it('says in one line that a port is taken, before BootStrap runs', async () => {
    const other = net.createServer().listen(0, '127.0.0.1');
    await once(other, 'listening');
    const { port } = other.address() as net.AddressInfo;
    const { status, stdout, stderr } = await app.attempt(`run-app --port ${port}`).finally(() => other.close());

    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(new RegExp(`^Error: .*${port}.* in use.*\n$`));
  });

  it('refuses a number that is no port', async () => {
    const { status, stderr } = await app.attempt('run-app --port 70000');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^Error: .*70000.*\n$/)]);
  });

  it("shows the user's line when the boot fails", async () => {
    const server = app.spawn('run-app --port 0', { env: { BREAK: '1' } });

    await server.waitFor(/No seed\n +at .*BootStrap\.ts:3:/);
    await server.stop();
  });

  it('serves HTTPS on the given host, and opens the inspector', async () => {
    const env = { NODE_OPTIONS: '--inspect-port=0' };
    const server = await app.serve('run-app --https --host 127.0.0.1 --debug', { env });
    expect(server.url).toMatch(/^https:/);

    const [response] = await once(
      https.get(server.url, { ca: app.read('.sangreal/https/certificate.pem') }),
      'response',
    );
    expect(response.resume().statusCode).toBe(200);

    const inspector = await server.waitFor(/(?<=ws:\/\/)127\.0\.0\.1:\d+(?=\/)/);
    expect(await textAt(`http://${inspector}/json/version`)).toContain('node.js');
    expect((await server.stop()).status).toBe(0);
  });
});
