import fs from 'node:fs';
import { describeWithBrowser } from '@sangreal/test-support';
import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { CHECKOUT, copyExamples, type Server } from '../support';

describe('the music store', () => {
  const app = copyExamples()('music-store');
  let server: Server;

  const text = async (path: string) => (await fetch(server.url + path)).text();

  beforeAll(async () => {
    server = await app.serve();
  }, 120_000);
  afterAll(() => server.stop());

  it('runs as cloned, and does not seed again when a script boots it', async () => {
    await app.run('export-catalogue albums.json');
    const albums = JSON.parse(app.read('albums.json'));

    expect(albums).toHaveLength(18);
    expect(albums[0]).toMatchObject({ title: 'Río sin Nombre', artist: { name: 'Cartógrafos del Sur' } });
    expect(fs.realpathSync(app.path('node_modules/sangreal'))).toBe(CHECKOUT);
  });

  it('has the migrations that it needs, and each text in Spanish', async () => {
    const keysOf = (name: string) => app.read(`app/i18n/${name}.properties`).match(/^[\w.]+(?==)/gm)!;

    await app.run('dbm-gorm-diff --check');
    expect(keysOf('messages_es')).toEqual(expect.arrayContaining(keysOf('messages')));
  }, 120_000);

  it('shows the blog in its own layout, with its own setting and its own posts alone', async () => {
    expect(await text('/blog')).toMatch(/Music Store[^]*<h1>News<\/h1>[^]*Wolves are back[^]*The store is open/);
    expect(await text('/blog')).not.toContain('A first post');
    expect(await text('/blog/flags-down')).toContain('<p>The foghorn is on every track.</p>');
    expect(await text('/')).toContain('<a href="/blog/open">The store is open</a>');
    expect((await fetch(`${server.url}/blog/none`)).status).toBe(404);
    expect((await fetch(`${server.url}/blog?offset=x`)).status).toBe(200);
  });

  describeWithBrowser('in a browser', (browser) => {
    let page: Page;

    async function click(role: 'link' | 'button', name: string) {
      await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name }).first().click()]);
    }

    async function expectUsable() {
      await page.evaluate(axe.source);
      const faults = await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))');
      const tooWide = await page.evaluate('document.documentElement.scrollWidth > innerWidth');
      expect({ url: page.url(), faults, tooWide }).toEqual({ url: page.url(), faults: [], tooWide: false });
    }

    it('goes from sign-up through search and checkout to the library', async () => {
      page = await browser().newPage({ baseURL: server.url });
      await page.goto('/');
      await expectUsable();

      await click('link', 'Sign up');
      await page.getByLabel('Email').fill('ann@example.com');
      await page.getByLabel('Password').fill('a long enough password');
      await click('button', 'Create my account');
      await server.waitFor(/"Welcome to Music Store" to ann/);

      await page.getByRole('searchbox').pressSequentially('amplif');
      await page.locator('#suggestions').getByText('Salt in the Amplifier').waitFor();
      await click('link', 'Salt in the Amplifier');
      expect(page.url()).toBe(`${server.url}/albums/loud-weather`);
      await expectUsable();

      await click('button', 'Add to cart');
      await click('link', 'Check out');
      await page.getByLabel('Name on the receipt').fill('Ann Example');
      await click('button', 'Continue');
      await expectUsable();

      const confirmation = page.url();
      await click('button', 'Pay now');
      expect(page.url()).toBe(`${server.url}/library`);
      expect(await page.locator('.shelf strong').allInnerTexts()).toEqual(['Loud Weather']);
      await page.waitForFunction('document.querySelector(".shelf img").naturalWidth > 0');

      await page.goto(confirmation);
      expect(await page.getByRole('button', { name: 'Pay now' }).count()).toBe(0);
      await page.goto('/library');
      expect(await page.locator('.lead').innerText()).toBe('One album, and €40.01 to spend.');
    }, 120_000);

    it("lets the README's administrator in, and stays usable in the dark on a phone", async () => {
      const [, email, password] = /`(\S+@example.com)` with the password `(.+?)`/.exec(app.read('README.md'))!;
      page = await browser().newPage({ baseURL: server.url, viewport: { width: 360, height: 700 } });

      await page.goto('/preferences');
      await page.getByLabel('Email').fill(email);
      await page.getByLabel('Password').fill(password);
      await click('button', 'Log in');
      await page.getByLabel('Theme').selectOption('dark');
      await click('button', 'Save');
      expect((await app.run('list-properties User')).stdout).toMatch(/theme +string +"dark"/);

      for (const path of ['/?lang=es', '/genres/jazz', '/search?q=wolves', '/admin/user']) {
        expect((await page.goto(path))?.status()).toBe(200);
        await expectUsable();
      }
      expect(await page.evaluate('getComputedStyle(document.body).colorScheme')).toBe('dark');
    }, 120_000);
  });
});
