import { functionalTest } from 'sangreal/testing';

describe('the blog', () => {
  const { browser } = functionalTest({ fixtures: ['posts'] });

  it('leads from the start of a post to the whole', async () => {
    await browser.get('/blog');
    expect(browser).not.toHaveContent('Two.');

    await browser.click('Older');
    expect(browser).toHaveContent('One. Two.');
  });
});
