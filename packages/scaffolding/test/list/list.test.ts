import { describeEachDatabase } from '@sangreal/test-support';
import fc from 'fast-check';
import { controlOf, elementsOf, linkOf, rowsOf } from '../support/markup';
import { libraryFolder, useSite } from '../support/site';

describeEachDatabase('a scaffolded list', (databases) => {
  const site = useSite(async () => ({
    root: await libraryFolder(),
    config: { dataSource: { url: await databases.create() } },
  }));
  const rows = async (query: string, controller = 'book') => rowsOf(await site.page(`/${controller}?${query}`));
  let prolific: number;

  beforeAll(async () => {
    const zoe = await site.add('Author', { name: 'Zoë Adler', password: 'zzz-needle' });
    const abel = await site.add('Author', { name: 'abel Young', password: 'aaa-needle' });
    prolific = await site.add('Author', { name: 'Many Hands', password: 'mmm-needle' });

    await site.add('Book', { title: 'Über 100% Salz', year: 1971, genre: 'Poetry', author: zoe, vaultCode: 'needle' });
    await site.add('Book', {
      title: 'apple_pie',
      year: 1980,
      available: false,
      author: abel,
      shelf: { room: 'Attic', row: 1 },
    });
    await site.addMany('Book', 210, (index) => ({
      title: `Serial ${String(index).padStart(3, '0')}`,
      year: 2000,
      author: prolific,
    }));
  });

  it('says what to do when there are no rows, and when none match', async () => {
    const empty = await site.page('/publisher');
    expect(empty).toContain('No Publishers yet');
    expect(linkOf(empty, 'New Publisher')).toBe('/publisher/create');

    const unmatched = await site.page('/book?q=nowhere');
    expect(unmatched).toContain('Nothing matches');
    expect(controlOf(unmatched, 'q')?.attributes.value).toBe('nowhere');
  });

  it.each([
    ['über', ['Über 100% Salz']],
    ['%', ['Über 100% Salz']],
    ['_', ['apple_pie']],
    ['\\', []],
    ['ZOË salz', ['Über 100% Salz']],
    ['zoë pie', []],
    ['1980', ['apple_pie']],
    ['attic', ['apple_pie']],
    ['needle', []],
    ['99999999999 0000-00-00', []],
  ])('searches for %s', async (words, titles) => {
    expect(await rows(`q=${encodeURIComponent(words)}`)).toEqual(titles);
  });

  it('sorts text without regard to case, and a to-one by its name', async () => {
    expect(await rows('sort=name', 'author')).toEqual(['abel Young', 'Many Hands', 'Zoë Adler']);
    expect(await rows('sort=author&max=1')).toEqual(['apple_pie']);
    expect(await rows('sort=author&order=DESC&max=1')).toEqual(['Über 100% Salz']);
    expect(await rows('sort=publisher&max=100')).toHaveLength(100);
  });

  it('neither sorts, searches nor filters by a secret', async () => {
    expect(await rows('sort=password', 'author')).toEqual(await rows('', 'author'));
    expect(await rows('q=needle', 'author')).toEqual([]);
    expect((await site.client.get('/author?filter.password=zzz-needle')).status).toBe(400);
  });

  it('filters, and refuses a filter that it does not know', async () => {
    expect(await rows('filter.available=false&filter.genre=')).toEqual(['apple_pie']);
    expect(await rows('filter.genre=Poetry')).toEqual(['Über 100% Salz']);
    expect(await rows('filter.shelf.room=Attic')).toEqual(['apple_pie']);
    for (const junk of [
      'author=junk',
      'author=99999999999',
      'year=99999999999',
      'binding=7',
      'topics=none',
      'lastLent=x',
    ]) {
      expect(await rows(`filter.${junk}`)).toEqual([]);
    }

    const { status, json } = await site.client.get('/book.json?filter.genres=Poetry');
    expect([status, json.errors[0].message]).toEqual([400, expect.stringContaining('"genre"')]);
  });

  it('keeps the search and the order from page to page', async () => {
    const first = await site.page('/book?q=serial&sort=title&order=desc');
    const second = await site.page(linkOf(first, 'Next')!);

    expect([rowsOf(first)[0], rowsOf(second)[0]]).toEqual(['Serial 209', 'Serial 184']);
    expect(second).toContain('26–50 of 210');
    expect(rowsOf(await site.page(linkOf(second, 'Title')!))[0]).toBe('Serial 000');
  });

  it('has at most 100 rows, and shows the last page for an offset past the end', async () => {
    expect(await rows('max=5000')).toHaveLength(100);
    expect(await site.page('/book?offset=99999999999999999999')).toContain('201–212 of 212');
    expect((await site.client.get('/book.json?offset=999')).json).toEqual([]);
  });

  it('takes any junk in max, offset, sort, order and q', async () => {
    const junk = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.constantFrom(
        '-1',
        '0',
        '1e9',
        '1.5',
        'NaN',
        '9'.repeat(40),
        'cover',
        'extras',
        'topics',
        'shelf',
        'author.password',
        '__proto__',
      ),
    );
    const name = fc.constantFrom('max', 'offset', 'sort', 'order', 'q');
    const part = fc.tuple(
      name,
      fc.constantFrom('', '', '[]', '.x'),
      junk.filter((text) => !text.includes('\0')),
    );

    const property = fc.asyncProperty(fc.uniqueArray(part, { selector: ([key]) => key }), async (parts) => {
      await site.page(`/book?${new URLSearchParams(parts.map(([key, suffix, value]) => [key + suffix, value]))}`);
    });
    await fc.assert(property, { seed: 5, numRuns: 40 });
  });

  it('takes three statements, however many rows it shows', async () => {
    expect(await site.statements(() => site.page('/book?max=2'))).toBe(3);
    expect(await site.statements(() => site.page('/book?max=100'))).toBe(3);
  });

  it('shows a few members of a large to-many, and leads to all of them', async () => {
    const page = await site.page(`/author/show/${prolific}`);
    expect(elementsOf(page, 'a').filter(({ text }) => text.startsWith('Serial'))).toHaveLength(10);

    const all = await site.page(linkOf(page, 'See all 210')!);
    expect(all).toContain('1–25 of 210');
    expect(all).toContain('Author: Many Hands');
    expect(await site.page(linkOf(all, 'Next')!)).toContain('26–50 of 210');
  });
});
