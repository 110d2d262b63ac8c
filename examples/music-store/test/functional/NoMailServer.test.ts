import { functionalTest } from 'sangreal/testing';

describe('a store with no mail server', () => {
  // As in production: mail is to be delivered, so sending it fails.
  const { browser, usesOtherServer } = functionalTest({
    config: { mail: { deliver: true }, log: { level: 'silent' } },
  });

  // Under --war or --base-url, those settings do not reach the server.
  const itInProcess = usesOtherServer ? it.skip : it;

  itInProcess('signs a visitor up all the same', async () => {
    await browser.get('/sign-up');
    await browser.fill({ Email: 'ann@example.com', Password: 'a long enough password' }).submit();

    expect(browser).toHaveStatus(200);
    expect(browser).toHaveContent('Your account is ready');
  });
});
