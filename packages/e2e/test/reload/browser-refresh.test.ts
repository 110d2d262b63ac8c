import { describeWithBrowser } from '@sangreal/test-support';
import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { eventually } from '../support';
import { ask, controller, runningApp, type Running } from './support';

const STORE = 'app/controllers/StoreController.ts';
const VIEW = 'app/views/store/index.ejs';

const FILES = {
  [STORE]: controller('Store', `index() { return { word: 'Open' }; }\nfail() { throw new Error('Sold out'); }`),
  [VIEW]: '<html><head><link rel="stylesheet" href="/store.css"></head><body><h1><%= word %></h1></body></html>',
  'public/store.css': 'h1 { width: 100px; }',
};

describeWithBrowser('a page in development', (browser) => {
  let running: Running;
  let page: Page;

  const headingBecomes = (text: string) => page.getByRole('heading', { level: 1, name: text }).waitFor();
  const styleBecomes = (selector: string, property: string, value: string) =>
    eventually(async () => {
      const read = `getComputedStyle(document.querySelector('${selector}')).${property}`;
      expect(await page.evaluate(read)).toBe(value);
    });

  beforeAll(async () => {
    running = await runningApp(FILES);
    page = await browser().newPage();
    await page.goto(`${running.server.url}/store`);
  });

  it('refreshes itself after an edit to a controller, a view or a stylesheet', async () => {
    running.app.edit(STORE, 'Open', 'Open late');
    await headingBecomes('Open late');

    running.app.edit(VIEW, '</h1>', ' today</h1>');
    await headingBecomes('Open late today');

    running.app.edit('public/store.css', '100px', '200px');
    await styleBecomes('h1', 'width', '200px');
  });

  it('turns into the error page and back', async () => {
    running.app.edit(STORE, 'return {', 'return = {');
    await headingBecomes('Expression expected');

    running.app.edit(STORE, 'return = {', 'return {');
    await headingBecomes('Open late today');
  });

  it("refreshes and styles an action's error under a strict policy and a context path", async () => {
    running.app.write({
      'app/conf/Config.ts': `export default {
        server: { contextPath: '/shop' },
        http: { securityHeaders: { contentSecurityPolicy: { directives: { defaultSrc: ["'self'"] } } } },
      };`,
    });
    await page.close();
    page = await browser().newPage();

    const response = await page.goto(`${running.server.url}/shop/store/fail?colour=blue`);
    expect(response!.headers()['content-security-policy']).toContain("default-src 'self'");
    await styleBecomes('header', 'borderTopWidth', '4px');

    await page.evaluate(axe.source);
    expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual([]);

    running.app.edit(STORE, 'Sold out', 'Closed');
    await headingBecomes('Closed');
  });

  it('leaves the script out of all but pages that were navigated to', async () => {
    const url = `${running.server.url}/shop/store`;
    const accept = 'text/html';
    const answers = [
      await ask(url, { accept }),
      await ask(url),
      await ask(url, { accept, 'hx-request': 'true' }),
      await ask(url, { accept, 'sec-fetch-dest': 'empty' }),
      await ask(url, { accept }, ''),
    ];

    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200]);
    expect(answers.map(({ text }) => text.includes('<script'))).toEqual([true, false, false, false, false]);
  });

  it('does not hold up a shutdown, and refreshes after a restart', async () => {
    const { app, server } = running;
    expect((await server.stop()).status).toBe(0);

    app.edit(STORE, 'Closed', 'Restarted');
    const again = await app.serve('run-app', { env: { PORT: new URL(server.url).port } });
    await headingBecomes('Restarted');
    await again.stop();
  });
});
