import { describeEachDatabase } from '@sangreal/test-support';
import fc from 'fast-check';
import { Album, Artist, boot, Bootleg, LiveAlbum, save, titles } from './support';

const LONG = 'abcdefghij'.repeat(12);
const TITLES = [
  'Blue',
  'Bluebird',
  'Kind of Blue',
  'The The',
  'U2 a Go',
  'Café Größe',
  'Ωδή ΟΔΟΣ',
  'Ёлка',
  '東京の夜',
  'AC/DC',
  'Jazz',
  LONG,
];

describeEachDatabase('searching', (databases) => {
  let application;
  let artist;

  beforeAll(async () => {
    ({ application } = await boot(await databases.create()));
    artist = await save(Artist, { name: 'Wren', password: 'hunter2', address: { city: 'Oslo', doorCode: 'sesame' } });
    for (const title of TITLES) await save(Album, { title, artist });
    await save(LiveAlbum, {
      title: 'Sky',
      notes: 'Quite blue, and long, and live',
      year: 1971,
      label: 'hidden',
      artist,
    });
    await save(Bootleg, { title: 'Blue Tape', artist });
  });
  afterAll(() => application.stop());

  it.each([
    ['blue', ['Blue', 'Kind of Blue', 'Bluebird', 'Sky']],
    ['BL ki', ['Kind of Blue']],
    ['the', ['The The']],
    ['of', ['Kind of Blue']],
    ['u2 a', ['U2 a Go']],
    ['cafe GROSSE', ['Café Größe']],
    ['CAFE\u0301', ['Café Größe']],
    ['ωδη οδοσ', ['Ωδή ΟΔΟΣ']],
    ['елк', ['Ёлка']],
    ['東京', ['東京の夜']],
    ['-ac +"dc*', ['AC/DC']],
    ['jaz', ['Jazz']],
    [LONG, [LONG]],
    ['1971 wren', ['Sky']],
    ['blue OR jazz', []],
    ['lue', []],
    ['hidden', []],
    [' %_*\0', []],
    [undefined, []],
    [['blue'], []],
  ])('finds %j', async (text, expected) => {
    expect(await titles(text)).toEqual(expected);
    expect(await Album.countHits(text)).toBe(expected.length);
  });

  it('pages, counts and scores', async () => {
    expect(await Album.search('blue', { max: '2', offset: '1', fetch: 'artist' })).toMatchObject({
      results: [{ title: 'Kind of Blue' }, { title: 'Bluebird' }],
      scores: [1.733, 1],
      total: 4,
      max: 2,
      offset: 1,
    });
    expect(await Album.search('blue', { offset: 9 })).toMatchObject({ results: [], total: 4 });
    expect((await Album.search('wren')).results.map(({ title }) => title)).toEqual(TITLES.slice(0, 10));
    await expect(Album.search('blue', { max: '1; drop' })).rejects.toMatchObject({ fault: 'input' });
  });

  it('gives the top hit, whole words, and one subclass', async () => {
    expect([(await Album.searchTop('blue')).title, await Album.searchTop('red')]).toEqual(['Blue', null]);
    expect(await titles('blue', { prefix: false })).toEqual(['Blue', 'Kind of Blue', 'Sky']);
    expect(await LiveAlbum.searchEvery('blue')).toEqual([expect.any(LiveAlbum)]);
    await expect(Bootleg.search('blue')).rejects.toMatchObject({ code: 'E_NOT_SEARCHABLE' });
  });

  it('stores no secret', async () => {
    expect(await Promise.all(['oslo', 'hunter2', 'sesame'].map((text) => Artist.countHits(text)))).toEqual([1, 0, 0]);
    const stored = await application.beans.get('sqlDatabase').query('SELECT terms, weights FROM sangreal_search');
    expect(stored.join()).toMatch(/oslo/);
    expect(stored.join()).not.toMatch(/hunter|sesame/);
  });

  it('takes any text as a query, and finds an object by its own text', async () => {
    const syntax = fc.constantFrom(...'"\'\\*+-<>~@()&|!:^%_?{}, \ud800', ' NEAR ', ' AND ', 'NOT', ':*');
    const unit = fc.oneof(
      syntax,
      fc.string({ unit: 'binary', maxLength: 2 }),
      fc.string({ unit: 'grapheme', maxLength: 3 }),
    );
    const album = await save(Album, { title: 'Any', artist });

    await fc.assert(
      fc.asyncProperty(fc.string({ unit, maxLength: 30, size: 'max' }), async (text) => {
        const { results, total } = await Album.search(text, { max: 100 });
        expect([results.length, await Album.countHits(text)]).toEqual([total, total]);

        const notes = `any ${text.toWellFormed().replaceAll('\0', ' ')}`;
        await Album.where({ id: album.id }).updateAll({ notes });
        expect(await titles(notes)).toEqual(['Any']);
      }),
      { seed: 10, numRuns: 50 },
    );
    await Album.where({ id: album.id }).deleteAll();
  });

  it('takes a huge text and a huge query', async () => {
    const notes = Array.from({ length: 15_000 }, (_, index) => `w${index}${LONG}`).join(' ');
    const album = await save(Album, { title: 'Huge', notes, artist });
    expect(await titles(`huge ${notes}`)).toEqual(['Huge']);
    await album.delete();
  });
});
