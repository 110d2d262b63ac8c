import { functionalTest } from 'sangreal/testing';

describe('the catalogue', () => {
  const { browser } = functionalTest({ keepData: true });

  it('has pages, genres and readable addresses', async () => {
    await browser.get('/albums');
    await browser.click('Next');
    expect(browser.select('.shelf li')).toHaveLength(6);

    await browser.click('Soul');
    expect([browser.path, browser.select('.shelf li').length]).toEqual(['/genres/soul', 2]);

    await browser.click('Honey on the Radio');
    await browser.click('Odalys and the Night Ferries');
    expect(browser.path).toBe('/artists/odalys-and-the-night-ferries');
  });

  it.each(['/albums/none', '/artists/none', '/genres/polka', '/api/albums/none'])('has nothing at %s', async (path) => {
    await browser.get(path);
    expect(browser).toHaveStatus(404);
  });

  it.each(['offset=-1', 'offset=x', 'offset=1e30', 'genre=polka'])('gets past %s', async (query) => {
    await browser.get(`/albums?${query}`);
    expect(browser).toHaveStatus(200);
  });

  it('searches by the starts of words, without accents', async () => {
    await browser.get('/search', { params: { q: 'amplif' } });
    expect(browser).toHaveContent(/Songs\s*Salt in the Amplifier/);

    await browser.get('/search', { params: { q: 'cartografos rio' } });
    expect(browser).toHaveContent(/Albums\s*Río sin Nombre/);

    await browser.get('/search', { params: { q: '"zzz (' } });
    expect(browser).toHaveContent('Nothing matches');
  });

  it('answers in JSON, and says what is wrong with a query', async () => {
    await browser.get('/api/albums?genre=soul&max=1');
    expect(browser).toHaveHeader('X-Total-Count', '2');
    expect(browser.json).toMatchObject([{ slug: 'golden-hour-overtime', price: '11.99' }]);

    await browser.get('/api/albums/loud-weather');
    expect(browser.json).toMatchObject({ artist: { name: 'Semaphore Wolves' } });

    await browser.get('/api/albums?max=500');
    expect(browser).toHaveStatus(422);
    expect(browser.json).toMatchObject({ errors: [{ field: 'max' }] });
  });

  it('speaks Spanish', async () => {
    await browser.get('/search?q=tide');
    await browser.click('Español');
    expect(browser).toHaveContent('Resultados de «tide»');

    await browser.get('/albums');
    expect(browser).toHaveContent('18 álbumes');
  });
});
