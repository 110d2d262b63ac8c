import { MailRecorder } from 'sangreal/mail';
import { functionalTest } from 'sangreal/testing';
import { User } from '../../app/domain/User';
import { ChartJob } from '../../app/jobs/ChartJob';
import { AccountService } from '../../app/services/AccountService';

const EMAIL = 'ann@example.com';

describe('a customer', () => {
  const { browser, newBrowser, bean, usesOtherServer } = functionalTest();

  // Under --war or --base-url, the recorded mail and the cache are in the server's process.
  const itInProcess = usesOtherServer ? it.skip : it;

  beforeEach(async () => {
    await browser.get('/sign-up');
    await browser.fill({ Email: EMAIL, Password: 'a long enough password' }).submit();
  });

  async function checkOut(slug: string) {
    await browser.get(`/albums/${slug}`);
    await browser.click('Add to cart');
    await browser.click('Check out');
    await browser.fill({ 'Name on the receipt': 'Ann Example' }).click('Continue');
  }

  itInProcess('is welcomed by mail', async () => {
    const mail = await bean(MailRecorder).waitFor({ to: EMAIL, subject: /Welcome/ });
    expect(mail.text).toContain('€50.00');
  });

  it('buys an album, and finds it in the library', async () => {
    await checkOut('loud-weather');
    await browser.click('Pay now');
    expect(browser).toHaveContent(/One album, and €40.01 to spend.*Loud Weather/);

    await browser.click('Loud Weather');
    expect(browser).toHaveContent('In your library');

    await browser.get('/checkout');
    expect(browser).toHaveContent('Your cart is empty');
  });

  itInProcess('moves an album up the chart, once the job has run', async () => {
    await checkOut('loud-weather');
    await browser.click('Pay now');
    await browser.get('/');
    expect(browser).toHaveContent(/Best sellers\s*A Gate Left Open/);

    await ChartJob.runNow();
    await browser.get('/');
    expect(browser).toHaveContent(/Best sellers\s*Loud Weather/);
  });

  it('keeps the cart when the credit runs out', async () => {
    await checkOut('loud-weather');
    await User.where({ email: EMAIL }).updateAll((user) => ({ credit: user.credit.minus(45) }));
    await browser.click('Pay now');

    expect(browser).toHaveContent(/you were not charged.*Loud Weather/);
  });

  it('has preferences of their own', async () => {
    await browser.click('Account');
    await browser.fill({ Theme: 'Dark', 'Albums on a page': 2 }).click('Save');

    const stranger = newBrowser();
    await browser.get('/albums');
    await stranger.get('/albums');
    expect(browser.select('[data-theme=dark] .shelf li')).toHaveLength(2);
    expect(stranger.select('[data-theme=auto] .shelf li')).toHaveLength(12);
  });

  it('needs a role for the admin area', async () => {
    for (const path of ['album', 'artist', 'song', 'post', 'purchase', 'libraryItem', 'user.json']) {
      await browser.get(`/admin/${path}`);
      expect(browser).toHaveStatus(403);
    }

    await bean(AccountService).grantRole((await User.findByEmail(EMAIL))!, 'ROLE_ADMIN');
    await checkOut('flags-down');
    await browser.click('Pay now');
    await browser.click('Admin');
    await browser.click('Purchases');
    await browser.click('Ann Example');
    expect(browser).toHaveContent(/ann@example.com.*9.99/);
  });
});
