import { functionalTest } from 'sangreal/testing';

describe('the store', () => {
  const { browser, newBrowser } = functionalTest();

  it('takes a new album, once its form is right', async () => {
    await browser.get('/album');
    await browser.click('New Album');
    await browser
      .fill({ Title: 'Flags Down', Year: 2024, Genre: 'Rock', Price: '9.50', Artist: 'Semaphore Wolves' })
      .click('Create');
    expect(browser).toHaveStatus(422);

    await browser.fill({ Title: 'Flags Up' }).click('Create');
    expect(browser.path).toMatch(/^\/album\/show\/\d+$/);
    expect(browser).toHaveContent(/Flags Up.*Semaphore Wolves/);
  });

  it("keeps each visitor's preferences", async () => {
    await browser.get('/');
    await browser.click('Preferences', { within: 'header' });
    await browser.fill({ Colour: 'teal', 'Rows on a page': 2 }).click('Save');
    expect(browser).toHaveContent('Your preferences are saved.');

    const stranger = newBrowser();
    await browser.get('/song');
    await stranger.get('/song');

    expect(browser.select('html[data-accent=teal] tbody tr')).toHaveLength(2);
    expect(stranger.select('html[data-accent=violet] tbody tr')).toHaveLength(10);
  });

  it('links to its news', async () => {
    await browser.get('/');
    await browser.click('Semaphore Wolves are back');

    expect(browser).toHaveTitle('Semaphore Wolves are back');
  });
});
