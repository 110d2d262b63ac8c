import { describeEachDatabase } from '@sangreal/test-support';
import { functionalTest, loadFixture } from 'sangreal/testing';
import { endTest } from '../../src/lifecycle/test-end';
import { failureOf, lineOf } from '../support/failures';
import { Album, albums, Artist, root } from '../support/shop';

describeEachDatabase('functionalTest', (databases) => {
  const config = { dataSource: { url: '' } };
  beforeAll(async () => void (config.dataSource.url = await databases.create()));

  const { browser, resetData } = functionalTest({ root, config, fixtures: ['albums'] });

  it.each([1, 2])('starts test %i with the rows of BootStrap and the fixtures alone', async () => {
    const { blue } = await loadFixture(albums);
    expect([await Artist.count(), browser.cookies]).toEqual([2, {}]);

    await browser.get('/');
    await browser.click('Albums');
    await browser.click('Blue');
    await browser.fill({ Quantity: 3 }).click(/^Buy/);

    expect(browser.path).toBe(`/records/${blue.id}`);
    expect(browser).toHaveContent('Paid 30');
    expect((await Album.get(blue.id)).sold).toBe(3);

    await resetData();
    expect((await Album.get(blue.id)).sold).toBe(0);
  });
});

describe('the browser', () => {
  const test = functionalTest({ root, fixtures: ['albums'], config: { server: { contextPath: '/shop' } } });
  const { browser } = test;

  it('drives scaffolded pages, below a context path', async () => {
    await browser.get('/artist');
    await browser.click('New Artist');
    await browser.fill({ Name: 'Wren' }).submit();
    expect(browser).toHaveStatus(422);

    await browser.fill({ Name: 'Moss' }).click('Create');
    expect([browser.path, browser.url]).toEqual(['/artist/show/3', `${test.url}/artist/show/3`]);

    await browser.click('Delete');
    await browser.click('Delete Artist');
    expect(await Artist.findByName('Moss')).toBeNull();
  });

  it('keeps cookies for each visitor, until they are removed', async () => {
    const other = test.newBrowser();
    await browser.get('/album/visit');
    await other.get('/album/visit');
    await browser.get('/album/visit');
    expect([browser.text, other.text]).toEqual(['Visit 2', 'Visit 1']);

    await browser.get('/album/logOut');
    expect(browser.cookies).toEqual({});
  });

  it('stops at a redirect when asked, and at one to another site', async () => {
    browser.followRedirects = false;
    await browser.post('/orders', { params: { albumId: 1, quantity: 1 } });
    expect(browser).toRedirectTo('/shop/records/1');

    await browser.followRedirect();
    expect(browser).toHaveTitle('Blue');
    await expect(browser.followRedirect()).rejects.toThrow('The response is no redirect: its status is 200.');

    browser.followRedirects = true;
    await browser.get('/album/leave');
    expect(browser).toRedirectTo(/^https:\/\/elsewhere/);
    await expect(browser.followRedirect()).rejects.toThrow('is outside the application');
    await expect(browser.get('/album/circle')).rejects.toThrow('redirects more than 20 times');
  });

  it('sends JSON, files, a query and headers', async () => {
    browser.defaultHeaders['X-Tag'] = 'always';
    await browser.send('PUT', '/album/echo?a=1', { json: { b: 2 }, params: { c: 3 } });
    expect(browser.json).toMatchObject({ method: 'PUT', params: { a: '1', b: 2, c: '3' }, tag: 'always' });

    await browser.post('/album/echo', {
      files: { art: { fileName: 'é.txt', content: 'Art' } },
      headers: { 'x-tag': 'once' },
    });
    expect(browser.json).toMatchObject({ files: [['art', 'é.txt', 'Art']], tag: 'once' });

    await browser.post('/artist/save', { json: { name: 'Moss' } });
    expect([browser.status, browser.json.name]).toEqual([201, 'Moss']);
  });

  it('fails each matcher with what happened, at the line of the test', async () => {
    await browser.get('/records/1');
    const error = await failureOf(() => expect(browser).toHaveStatus(404));

    expect(error.message).toBe(
      'Expected the response to have the status 404.\nIt has the status 200, and shows:\n  Blue by Wren Quantity Buy for 10',
    );
    expect(lineOf(error)).toContain('toHaveStatus(404)');
    expect(() => expect(browser).toHaveTitle('Blu')).toThrow("Its title is 'Blue'.");
    expect(() => expect(browser).toHaveContent('<h1>')).toThrow("Expected the response to show '<h1>'.");
    expect(() => expect(browser).not.toHaveContent(/by W/)).toThrow('Expected the response not to show /by W/.');
    expect(() => expect(browser).toHaveHeader('Content-Type', /json/)).toThrow("It has Content-Type: 'text/html");
    expect(() => expect(browser).toHaveHeader('X-None')).toThrow(/Its headers are .*content-type/);
    expect(() => expect(browser).toRedirectTo('/')).toThrow('It has the status 200');
    expect(() => expect('text').not.toHaveStatus(200)).toThrow('takes a response or a browser');
    expect(() => expect(browser).not.toHaveContent(undefined)).toThrow('takes text or a regular expression');
  });

  it('reports a missing page and a forgotten await', async () => {
    expect(() => browser.status).toThrow('The browser is on no page yet.');

    void browser.get('/');
    expect(() => expect(browser).toHaveStatus(200)).toThrow('The test did not wait for GET /.');
    await expect(browser.click('Albums')).rejects.toThrow('The test did not wait for GET /.');
    await expect(endTest()).rejects.toThrow('The test did not wait for GET /.');
  });
});

describe('functionalTest that keeps its data', () => {
  const { browser } = functionalTest({ root, keepData: true, fixtures: ['artists'] });
  let count = 0;

  it.each(['A', 'B'])('goes on from the last test, to save %s', async (name) => {
    await browser.post('/artist/save', { params: { name } });
    await browser.get('/album/visit');

    count++;
    expect([await Artist.count(), browser.text]).toEqual([2 + count, `Visit ${count}`]);
  });
});
