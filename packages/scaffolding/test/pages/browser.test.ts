import fs from 'node:fs';
import { describeWithBrowser } from '@sangreal/test-support';
import type { BrowserContextOptions, Page } from 'playwright-core';
import { libraryFolder, STYLES, useSite } from '../support/site';

const AXE = fs.readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');
const PHONE = { width: 360, height: 740 };

const FAILING = {
  'app/controllers/FailController.ts': `import { Controller } from 'sangreal';
export class FailController extends Controller { index() { throw new Error('On purpose'); } }`,
};

// One red pixel.
const COVER = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

const field = (page: Page, name: string) => page.locator(`[id="field-${name}"]`);
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function submit(page: Page, name: string) {
  await Promise.all([page.waitForEvent('load'), button(page, name).click()]);
}

async function violationsOn(page: Page) {
  await page.evaluate(AXE);
  const found: string[] = [];

  // Only contrast depends on the colours, so the other rules run once.
  for (const [colorScheme, options] of [
    ['dark', '{ runOnly: ["color-contrast", "link-in-text-block"] }'],
    ['light', '{}'],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate<any>(`axe.run({ resultTypes: ['violations'], ...${options} })`);
    found.push(
      ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${page.url()} ${colorScheme} ${id}: ${html}`)),
    );
  }
  return found;
}

describeWithBrowser('scaffolded pages in a browser', (browser) => {
  describe.each(STYLES)('%s', (style) => {
    const site = useSite(async () => ({
      root: await libraryFolder(style, FAILING),
      config: { log: { level: 'silent' } },
    }));
    let problems: string[];
    let author: number;

    async function open(address: string, options: BrowserContextOptions = {}) {
      const page = await browser().newPage({ baseURL: site.url, ...options });
      page.on('pageerror', ({ message }) => problems.push(message));
      page.on('request', (request) => request.url().startsWith(site.url) || problems.push(request.url()));
      page.on('response', (response) => {
        if (response.status() >= 400 && response.request().resourceType() !== 'document') problems.push(response.url());
      });
      await page.goto(address);
      return page;
    }

    beforeAll(async () => {
      author = await site.add('Author', { name: 'Ines Marlowe' });
      await site.addMany('Publisher', 201, (index) => ({
        name: `Press ${index}`,
        city: index === 200 ? 'Leith' : null,
      }));
      await site.add('Topic', { id: 'sea', label: 'Sea' });
      await site.add('Book', { title: 'The Sequel', year: 1980, author });
    });
    beforeEach(() => void (problems = []));
    afterEach(async () => {
      await Promise.all(
        browser()
          .contexts()
          .map((context) => context.close()),
      );
      expect(problems).toEqual([]);
    });

    const snapshot = (id: unknown) =>
      site.unit(async ({ Book }) => {
        const book = await Book.get(id);
        return {
          ...book.toJSON(),
          vaultCode: book.vaultCode,
          publisher: (await book.publisher)?.name ?? null,
          topics: (await book.topics).map(({ id }) => id),
          sequels: (await book.sequels).map(({ title }) => title),
          awards: await book.awards,
          formats: await book.formats,
          translations: Object.fromEntries(await book.translations),
        };
      });

    it('takes every type of property from a new form, through an edit, to a delete', async () => {
      const page = await open('/');
      await page.getByRole('link', { name: 'BookController' }).click();
      await page.getByRole('link', { name: 'New Book' }).click();

      const typed = {
        ...{ title: 'Salt <b>&', year: '1971', price: '9.9', summary: 'One\nTwo', isbn: '9780000000002' },
        ...{
          website: 'https://example.com/',
          weight: '1.234',
          copiesSold: '9007199254740993',
          publishedOn: '1971-06-22',
        },
        ...{ lastLent: '2024-03-10T02:30', barcode: '0b5f6c1e-7a52-4c0e-9d1a-3f2b8e4d6a70', extras: '{"volume": [1]}' },
        ...{ vaultCode: 'open sesame', 'shelf.room': 'Attic', 'shelf.row': '4' },
      };
      for (const [name, text] of Object.entries(typed)) await field(page, name).fill(text);
      for (const [name, label] of Object.entries({
        author: 'Ines Marlowe',
        genre: 'Poetry',
        binding: 'Hard Cover',
        signed: 'No',
      })) {
        await field(page, name).selectOption({ label });
      }
      await page.getByLabel('Available').uncheck();
      await field(page, 'cover').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: COVER });
      await page.getByLabel('Search Publishers').fill('leith');
      for (const name of ['Press 200 (Leith)', 'Sea', 'The Sequel', 'Audio'])
        await page.getByLabel(name, { exact: true }).check();

      await page.getByLabel('Awards, row 1').fill('Second Prize');
      await field(page, 'awards').getByRole('button').click();
      await page.getByLabel('Awards, row 2').fill('First Prize');
      await page.getByLabel('Translations, row 1: Name').fill('de');
      await page.getByLabel('Translations, row 1: Value').fill('Salz');
      await submit(page, 'Create');

      expect(await page.getByRole('status').innerText()).toBe('Created “Salt <b>&”.');
      expect(await page.getByAltText('Cover').evaluate((image: any) => image.naturalWidth)).toBe(1);
      expect(await violationsOn(page)).toEqual([]);

      const id = page.url().split('/').at(-1);
      const created = await snapshot(id);
      expect(created).toMatchObject({
        ...{ title: 'Salt <b>&', author: { id: author }, year: 1971, genre: 'Poetry', price: '9.90', available: false },
        ...{ publisher: 'Press 200', summary: 'One\r\nTwo', isbn: typed.isbn, website: typed.website, binding: 1 },
        ...{
          signed: false,
          weight: 1.234,
          copiesSold: typed.copiesSold,
          publishedOn: '1971-06-22',
          barcode: typed.barcode,
        },
        ...{ lastLent: new Date('2024-03-10T02:30Z'), extras: { volume: [1] }, cover: COVER.toString('base64') },
        ...{
          vaultCode: 'open sesame',
          topics: ['sea'],
          sequels: ['The Sequel'],
          awards: ['Second Prize', 'First Prize'],
        },
        ...{ formats: ['audio'], translations: { de: 'Salz' }, shelf: { room: 'Attic', row: 4 }, version: 0 },
      });

      // In German, 1.234 could be a thousand and more.
      await page.goto(`/book/edit/${id}?lang=de`);
      await submit(page, 'Speichern');
      expect(await snapshot(id)).toEqual(created);

      await page.goto(`/book/edit/${id}?lang=en`);
      expect(await violationsOn(page)).toEqual([]);
      for (const name of ['Remove Cover', 'Remove Vault Code', 'Remove Shelf', 'None'])
        await page.getByLabel(name, { exact: true }).check();
      for (const name of ['Sea', 'The Sequel', 'Audio']) await page.getByLabel(name, { exact: true }).uncheck();
      for (const name of ['Awards, row 1', 'Translations, row 1: Value', 'Price']) await page.getByLabel(name).fill('');
      await submit(page, 'Save');

      expect(await snapshot(id)).toEqual({
        ...created,
        ...{
          cover: null,
          vaultCode: null,
          shelf: null,
          publisher: null,
          price: null,
          topics: [],
          sequels: [],
          formats: [],
        },
        ...{ awards: ['First Prize'], translations: {}, version: 1, lastUpdated: expect.anything() },
      });

      await button(page, 'Delete').click();
      expect(await violationsOn(page)).toEqual([]);
      await button(page, 'Cancel').click();
      expect([await page.getByRole('dialog').count(), await site.row('Book', id)]).toEqual([0, expect.anything()]);

      await button(page, 'Delete').click();
      await submit(page, 'Delete Book');
      expect(await site.row('Book', id)).toBeNull();
      expect(await violationsOn(page)).toEqual([]);
    });

    it('searches for a to-one, adds a row and deletes without JavaScript', async () => {
      const page = await open(`/book/create?author.id=${author}`, { javaScriptEnabled: false });
      await field(page, 'title').fill('Unscripted');
      await page.getByLabel('Search Publishers').fill('press 19');
      await submit(page, 'Search');
      expect([await field(page, 'title').inputValue(), await page.getByRole('alert').count()]).toEqual([
        'Unscripted',
        0,
      ]);

      await page.getByLabel('Press 19', { exact: true }).check();
      await page.getByLabel('Awards, row 1').fill('One');
      await Promise.all([page.waitForEvent('load'), field(page, 'awards').getByRole('button').click()]);
      await page.getByLabel('Awards, row 2').fill('Two');
      await field(page, 'year').fill('2001');

      // Enter searches in the search box, and saves anywhere else.
      await page.getByLabel('Search Publishers').fill('leith');
      await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
      expect(await page.getByLabel('Press 200 (Leith)').count()).toBe(1);
      expect(await site.unit(({ Book }) => Book.countByTitle('Unscripted'))).toBe(0);
      await Promise.all([page.waitForEvent('load'), field(page, 'title').press('Enter')]);

      const id = page.url().split('/').at(-1);
      expect(await snapshot(id)).toMatchObject({ title: 'Unscripted', publisher: 'Press 19', awards: ['One', 'Two'] });

      await button(page, 'Delete').press('Enter');
      for (const key of ['Tab', 'Tab']) await page.keyboard.press(key);
      await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
      expect(await page.getByRole('status').innerText()).toBe('Deleted “Unscripted”.');
    });

    it('keeps what was typed through a conflict, and takes a has-one through its Add link', async () => {
      const id = await site.add('Author', { name: 'Hal' });
      const page = await open(`/author/edit/${id}`);
      await field(page, 'name').fill('Hal Brennick');
      await site.client.post(`/author/update/${id}`, { form: 'name=Harold' });

      await submit(page, 'Save');
      expect([await field(page, 'name').inputValue(), await page.getByText('Saved value').innerText()]).toEqual([
        'Hal Brennick',
        'Saved value: Harold',
      ]);
      expect(await violationsOn(page)).toEqual([]);

      await submit(page, 'Save');
      await page.getByRole('link', { name: 'Add Biography' }).click();
      await page.getByLabel('Story').fill('Born at sea.');
      await submit(page, 'Create');
      expect(
        await site.unit(async ({ Author }) => (await (await Author.findByName('Hal Brennick')).biography).story),
      ).toBe('Born at sea.');
    });

    it('adds, edits and removes owned members that do not point back, and the entries of maps', async () => {
      const page = await open('/anthology/create');
      const stored = () =>
        site.unit(async ({ Anthology, Piece }) => {
          const anthology = await Anthology.findByTitle('Tides');
          const named = async (map) => [...(await map)].map(([key, one]) => `${key}: ${one.title ?? one.name}`);
          const pieces = (await anthology.pieces).map(({ title, pages }) => `${title} ${pages}`);
          const [prefaces, roles] = [await named(anthology.prefaces), await named(anthology.roles)];
          return { version: anthology.version, pieces, prefaces, roles, rows: await Piece.count() };
        });
      const add = (name: string) =>
        Promise.all([page.waitForEvent('load'), field(page, name).getByRole('button', { name: 'Add Piece' }).click()]);

      await field(page, 'title').fill('Tides');
      await page.getByLabel('Roles, row 1: Name').fill('ed. in chief');
      await page.getByLabel('Roles, row 1: Value').selectOption('Ines Marlowe');
      for (const [index, title] of ['Ebb', 'Flow'].entries()) {
        await add('pieces');
        await field(page, `pieces.${index}.title`).fill(title);
      }
      await page.getByLabel('Prefaces: Name').fill('2nd ed.');
      await add('prefaces');
      await field(page, 'prefaces.0.title').fill('Again');
      await submit(page, 'Create');

      const created = await stored();
      expect(created).toEqual({
        ...{ version: 0, pieces: ['Ebb 1', 'Flow 1'], rows: 3 },
        ...{ prefaces: ['2nd ed.: Again'], roles: ['ed. in chief: Ines Marlowe'] },
      });

      await page.getByRole('link', { name: 'Add Piece' }).first().click();
      await submit(page, 'Save');
      expect(await stored()).toEqual(created);

      await page.getByRole('link', { name: 'Add Author' }).click();
      await page.getByLabel('Remove Pieces, row 1').check();
      await page.getByLabel('Remove 2nd ed.').check();
      await page.getByLabel('Roles, row 1: Name').fill('author');
      await field(page, 'pieces.1.pages').fill('7');
      await add('pieces');
      expect(await stored()).toEqual(created);
      if (style === 'dynamic') expect(await violationsOn(page)).toEqual([]);

      await field(page, 'pieces.1.title').fill('Neap');
      await add('pieces');
      await page.getByLabel('Remove Pieces, row 3').check();
      await submit(page, 'Save');
      expect(await stored()).toEqual({
        ...{ version: 1, pieces: ['Flow 7', 'Neap 1'], rows: 2 },
        ...{ prefaces: [], roles: ['author: Ines Marlowe'] },
      });
    });

    // The two styles send the same bytes, so the remaining pages are looked at once.
    if (style === 'generated') return;

    it.each([
      { title: ' Padded ', summary: '\nOne\rTwo\n', isbn: '', weight: 1e21, extras: ' text ', price: '0.10' },
      { title: 'Two\nlines', summary: '', weight: 1e-7, extras: { a: ['</textarea>', 1e300, null] }, signed: true },
      {
        lastLent: new Date('0099-01-02T03:04:05.006Z'),
        publishedOn: '0099-01-02',
        copiesSold: -(2n ** 63n),
        extras: 0,
      },
      {
        awards: [' a', 'b\nc', ' a'],
        translations: { ' x.y ': ' z\n' },
        shelf: { room: '\tAttic', row: 1 },
        extras: '',
      },
    ])('changes nothing when a form is saved as it came (%#)', async (values) => {
      const id = await site.add('Book', { title: 'Odd', year: 1980, author, ...values });
      const before = await snapshot(id);

      const page = await open(`/book/edit/${id}?lang=de`);
      expect(await page.locator('form :invalid').count()).toBe(0);
      await submit(page, 'Speichern');
      expect([page.url(), await snapshot(id)]).toEqual([`${site.url}/book/show/${id}`, before]);
    });

    it('fits a phone, and has no accessibility violation on any other kind of page', async () => {
      const page = await open('/', { viewport: PHONE });
      const check = async () => {
        expect([page.url(), await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
          page.url(),
          PHONE.width,
        ]);
        expect(await violationsOn(page)).toEqual([]);
      };

      const addresses = [
        '/',
        '/nowhere',
        '/fail',
        '/book',
        '/publisher?max=3&offset=30&sort=name',
        '/book?q=zzz',
        '/member',
      ];
      for (const address of [
        ...addresses,
        '/member/create',
        '/edition/create',
        `/author/show/${author}`,
        '/book/create',
      ]) {
        await page.goto(address);
        await check();
      }

      await field(page, 'extras').fill('{');
      await page.locator('form').evaluate((form: any) => (form.noValidate = true));
      await submit(page, 'Create');
      await page.getByRole('link', { name: 'Extras must be valid JSON' }).click();
      expect(await page.evaluate('document.activeElement.name')).toBe('extras');
      await check();

      // The checker itself must be able to fail, in either scheme.
      await page.goto('/nowhere');
      await page.addStyleTag({ content: 'h1 { color: light-dark(#ddd, #333) }' });
      expect((await violationsOn(page)).join()).toMatch(/dark color-contrast.*light color-contrast/);
    });
  });
});
