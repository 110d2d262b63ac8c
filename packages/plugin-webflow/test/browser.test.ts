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
});
