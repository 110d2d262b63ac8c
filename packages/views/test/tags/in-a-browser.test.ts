import { describeWithBrowser } from '@sangreal/test-support';
import { Command, Property } from '@sangreal/validation';
import { Controller } from '@sangreal/web';
import { startViews } from '../support/views';

class Address {
  @Property() verified!: boolean;
}

class OrderCommand extends Command {
  @Property() title!: string;
  @Property({ type: 'text' }) notes!: string | null;
  @Property({ type: 'float' }) weight!: number;
  @Property({ type: 'float' }) height!: number;
  @Property() gift: boolean = true;
  @Property() tags: string[] = ['a'];
  @Property() size!: 'S' | 'L';
  @Property({ type: 'date' }) born!: string | null;
  @Property() at!: Date;
  @Property() address!: Address;
}

const STORED = {
  title: '"A" & <B>',
  notes: 'one',
  weight: 1.234,
  height: 5.678,
  gift: true,
  tags: ['a', 'b'],
  size: 'L',
  born: '1969-11-15',
  at: new Date('2024-03-10T03:04:00Z'),
  address: { verified: true },
};

class OrderController extends Controller {
  edit() {
    return { order: STORED };
  }
  update(order: OrderCommand) {
    if (order.hasErrors()) return this.render({ view: 'edit', model: { order }, status: 422 });
    return this.render(JSON.stringify({ method: this.request.method, id: this.params.id, order }));
  }
  archive() {
    return this.render(`archived ${this.params.id}`);
  }
  once() {}
  pay() {
    return this.withForm(() => this.render('paid')).invalidToken(() => this.render('again'));
  }

  ajax() {}
  echo() {
    const { text, status = 200 } = this.params as any;
    return this.render({ template: 'echo', model: { text }, status: Number(status) });
  }
  sign() {
    return this.render({ template: 'sign', status: this.params.name ? 200 : 422 });
  }
}

const VIEWS = {
  'layouts/application': '<!doctype html><html><head><title>Shop</title></head><body><g:layoutBody/></body></html>',
  'order/edit': `
    <g:form action="update" id="7" method="PUT">
      <g:textField name="title" bean="\${order}"/> <g:textArea name="notes" bean="\${order}"/>
      <g:textField name="weight" bean="\${order}"/> <g:field type="number" step="any" name="height" bean="\${order}"/>
      <g:checkBox name="gift" bean="\${order}"/> <g:checkBox name="address.verified" bean="\${order}"/>
      <g:select name="tags" from="\${['a', 'b', 'c']}" bean="\${order}" multiple/>
      <g:radioGroup name="size" values="\${['S', 'L']}" bean="\${order}"/>
      <g:datePicker name="born" bean="\${order}" noSelection=""/> <g:datePicker name="at" bean="\${order}"/>
      <g:submitButton name="save"/> <g:actionSubmit value="Archive"/>
    </g:form>`,
  'order/once': '<g:form action="pay" useToken="true"><g:submitButton name="pay"/></g:form>',
  'order/_echo': '<%= request.method %> <%= request.xhr %> <%= text %>',
  'order/_sign': `
    <g:formRemote action="sign" method="PATCH" update="box" onSuccess="document.title = 'signed ' + xhr.status">
      <p><%= request.method %> <%= params.name || 'nobody' %></p><g:textField name="name"/><g:submitButton name="sign"/>
    </g:formRemote>`,
  'order/ajax': `
    <g:remoteLink elementId="get" action="echo" params="\${{ text: '<a&b>' }}" update="1.out">get</g:remoteLink>
    <g:remoteLink elementId="delete" action="echo" method="DELETE" confirm="Sure?" update="1.out">delete</g:remoteLink>
    <g:remoteLink elementId="fail" action="echo" params="\${{ status: 409, text: 'no' }}" update="\${{ success: '1.out', failure: 'error' }}"
      onSuccess="log.push('success')" onFailure="log.push('failure')" onLoading="log.push('loading')" onComplete="log.push('complete')">fail</g:remoteLink>
    <g:remoteLink elementId="never" action="echo" before="log.push('before'); return false" onLoading="log.push('sent')">never</g:remoteLink>
    <g:remoteField name="q" paramName="text" action="echo" update="1.out" delay="1"/>
    <div id="1.out">nothing</div><div id="error"></div><div id="box"><g:render template="sign"/></div>
    <script>const log = [];</script>`,
};

describeWithBrowser('in a browser', (browser) => {
  let url: string;

  beforeAll(async () => {
    const config = { server: { contextPath: '/shop' }, i18n: { timeZone: 'America/Los_Angeles' } };
    const { serve } = await startViews(VIEWS, { config, artefacts: { controller: [OrderController] } });
    url = `${new URL(await serve()).origin}/shop/order`;
  });

  async function open(action: string, options = {}) {
    const page = await browser().newPage(options);
    await page.goto(`${url}/${action}`);
    return page;
  }
  const submit = async (page, button: string) => {
    await Promise.all([page.waitForEvent('load'), page.click(button)]);
    return page.innerText('body');
  };
  const shows = (page, selector: string, text: string) =>
    page.locator(selector).getByText(text, { exact: true }).waitFor();

  it('binds an untouched German form back to the same values', async () => {
    const page = await open('edit', { locale: 'de-DE' });
    expect(JSON.parse(await submit(page, '#save'))).toEqual({
      method: 'PUT',
      id: '7',
      order: { ...STORED, at: STORED.at.toJSON() },
    });
  });

  it('clears what was unticked, deselected or emptied', async () => {
    const page = await open('edit');
    await page.uncheck('#gift');
    await page.uncheck('[id="address.verified"]');
    await page.selectOption('#tags', []);
    for (const part of ['year', 'month', 'day']) await page.selectOption(`#born_${part}`, '');

    const { order } = JSON.parse(await submit(page, '#save'));
    expect(order).toMatchObject({ gift: false, address: { verified: false }, tags: [], born: null });
  });

  it('shows rejected input again as it was typed, then sends it to another action', async () => {
    const page = await open('edit');
    await page.fill('#weight', '3x');
    await page.selectOption('#born_month', '2');
    await page.selectOption('#born_day', '30');
    await submit(page, '#save');

    const invalid = await page.$$eval('[aria-invalid]', (controls) => controls.map((control: any) => control.value));
    expect(invalid).toEqual(['3x', '2', '30', '1969']);
    expect(await submit(page, '[value=Archive]')).toBe('archived 7');
  });

  it('sends a token that works once', async () => {
    const page = await open('once');
    const form = await page.$eval('[type=hidden]', (input: any) => ({ [input.name]: input.value }));

    expect(await submit(page, '#pay')).toBe('paid');
    expect(await (await page.request.post(`${url}/pay`, { form })).text()).toBe('again');
  });

  it('runs the Ajax tags on htmx from the application itself', async () => {
    const page = await browser().newPage();
    const problems: string[] = [];
    const requests: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => requests.push(request.url()));
    page.on('dialog', (dialog) => dialog.accept());

    const response = await page.goto(`${url}/ajax`);
    expect(response!.headers()).toHaveProperty('content-security-policy');
    const out = '[id="1.out"]';

    await page.click('#get');
    await shows(page, out, 'GET true <a&b>');
    await page.click('#delete');
    await shows(page, out, 'DELETE true');
    await page.fill('#q', 'typed');
    await shows(page, out, 'GET true typed');

    await page.click('#never');
    await page.click('#fail');
    await shows(page, '#error', 'GET true no');
    expect(await page.evaluate('log')).toEqual(['before', 'loading', 'failure', 'complete']);
    expect(await page.innerText(out)).toBe('GET true typed');

    await page.click('#sign');
    await shows(page, '#box', 'PATCH nobody');
    await page.locator('#box:not(.htmx-settling) form:not(.htmx-added) #name').fill('Ada');
    await page.click('#sign');
    await shows(page, '#box', 'PATCH Ada');

    expect([await page.title(), page.url(), problems]).toEqual(['signed 200', `${url}/ajax`, []]);
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([
      url.replace('order', 'sangreal/htmx.min.js'),
    ]);
  });

  it('follows a remote link as a plain one without JavaScript', async () => {
    expect(await submit(await open('ajax', { javaScriptEnabled: false }), '#get')).toBe('GET false <a&b>');
  });
});
