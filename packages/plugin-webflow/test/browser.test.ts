import { describeWithBrowser } from '@sangreal/test-support';
import { boot } from './support';

describeWithBrowser('a flow in a browser', (browser) => {
  it('follows the back button, keeps two tabs apart, and does not buy again', async () => {
    const { origin, till } = await boot();
    const context = await browser().newContext({ baseURL: origin });
    const [left, right] = [await context.newPage(), await context.newPage()];
    const shows = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();
    const enter = async (page, street) => {
      await page.fill('[name=street]', street);
      await page.fill('[name=floor]', '1');
      await page.click('#next');
      await shows(page, `Confirm ${street}/1`);
    };

    await left.goto('/shop/buy');
    await right.goto('/shop/buy');
    await enter(left, 'Pine');
    await enter(right, 'Elm');

    await left.goBack();
    await shows(left, 'Address');
    await enter(left, 'Oak');

    for (const [page, street] of [
      [right, 'Elm'],
      [left, 'Oak'],
    ] as const) {
      await page.click('#pay');
      await shows(page, `Thanks ${street}/1`);
    }
    await left.goBack();
    await shows(left, 'Thanks Oak/1');

    expect(till.sales).toEqual(['Elm/1', 'Oak/1']);
    await context.close();
  });

  it('ends on the result of the first submit when the browser gives that up for a second', async () => {
    const { origin, till, visitor } = await boot();
    const { path } = await visitor.toConfirm();
    const context = await browser().newContext({ baseURL: origin });
    const [name, value] = visitor.cookie.split('=') as [string, string];
    await context.addCookies([{ name, value, url: origin }]);

    let release;
    const page = await context.newPage();
    const isPaying = new Promise<void>((begun) => {
      till.beforePaying = () => new Promise((resolve) => [(release = resolve), begun()]);
    });
    await page.route('/paying', async (route) => isPaying.then(() => route.fulfill({ body: '' })));

    await page.goto(path);
    await page.evaluate(`fetch('/paying').then(() => pay.click()); pay.click()`);
    await page.getByText('One moment').waitFor();
    release();

    await page.getByText('Thanks Pine/2').waitFor();
    expect(till.sales).toEqual(['Pine/2']);
    await context.close();
  });
});
