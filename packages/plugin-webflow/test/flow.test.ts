import { Album, boot, Declined, Visitor } from './support';

describe('a flow', () => {
  it('posts, redirects and gets its way to the end, under a context path', async () => {
    const { visitor, till } = await boot({ server: { contextPath: '/store' } });
    const address = await visitor.open('/store/shop/buy');

    expect(address.path).toMatch(/^\/store\/shop\/buy\?execution=[\da-f]{24}-1$/);
    expect(address.headers.get('cache-control')).toBe('no-store');
    expect(address.text).toContain(`<form action="${address.path}" method="post">`);
    expect(address.text).toContain('name="_eventId_next" id="next"');
    expect(address.text).toContain(`href="${address.path}&amp;_eventId=cancel"`);
    expect(address.text).toContain('<form action="/store/shop/home"');

    const confirm = await visitor.open(address.path, {
      _eventId: 'next',
      'address.street': 'Pine',
      'address.floor': '2',
    });
    expect(confirm.text).toMatch(/Confirm Pine\/2[^]*total 19.8 /);
    expect((await visitor.signal(confirm, 'pay')).text).toContain('Thanks Pine/2');
    expect(till.sales).toEqual(['Pine/2']);
  });

  it('shows an invalid command again as typed, after a redirect, and stores no secret', async () => {
    const { visitor, application } = await boot();
    const update = jest.spyOn(application.beans.get<any>('sessionStore'), 'update');
    const first = await visitor.open('/shop/buy');
    const again = await visitor.signal(first, 'next', { street: '{0', floor: '3x', password: 'hunter2' });

    expect(again.path).toMatch(/-2$/);
    expect(again.text).toMatch(/<li[^>]*>Street[^]*<li[^>]*>Floor/);
    expect(again.text).toMatch(/value="\{0"[^]*value="3x"/);
    expect((await visitor.open(first.path)).text).not.toContain('<li');

    expect((await visitor.signal(again, 'next', { street: 'Elm', password: 'hunter2' })).text).toContain('Confirm Elm');
    expect(JSON.stringify(update.mock.calls)).toContain('Elm');
    expect(JSON.stringify(update.mock.calls)).not.toContain('hunter2');
  });

  it('undoes a transition that refuses', async () => {
    const { visitor } = await boot();
    const refused = await visitor.toConfirm('Nowhere');

    expect(refused.text).toMatch(/It(&#39;|')s too far/);
    expect((await visitor.signal(refused, 'next', { street: 'Elm' })).text).toContain('visits 1');
  });

  it('resumes each page from its own snapshot, and shares the conversation between them', async () => {
    const { visitor, till } = await boot();
    const address = await visitor.open('/shop/buy');
    const pine = await visitor.signal(address, 'next', { street: 'Pine', floor: '1' });

    expect((await visitor.signal(address, 'next', { street: 'Elm' })).text).toContain('Confirm Elm');
    expect((await visitor.open(pine.path)).text).toMatch(/Confirm Pine[^]*visits 2/);
    await visitor.signal(pine, 'pay');
    expect(till.sales).toEqual(['Pine/1']);
  });

  it('runs a subflow with its input, output and views, and can go back into it', async () => {
    const { visitor } = await boot();
    const note = await visitor.signal(await visitor.toConfirm(), 'gift');

    expect(note.text).toContain('Note');
    expect((await visitor.signal(note, 'save')).text).toContain('gift from Pine.');
    expect((await visitor.signal(note, 'drop')).text).toContain('gift .');
  });

  it('loads domain objects again, and takes no data from a request for one', async () => {
    const { visitor, application } = await boot();
    const run = (work) => application.ambient.run(work);
    await run(async () => {
      for (const title of ['Blue', 'Red']) await Album.create({ title }).save();
    });

    const fields = { street: 'Pine', 'extra.$': 'webflow.row', 'extra.value[0]': 'Album', 'extra.value[1]': '1' };
    const confirm = await visitor.signal(await visitor.open('/shop/buy'), 'next', fields);
    expect(confirm.text).toContain('[Blue,Red]');
    expect(confirm.text).toContain('{"$":"webflow.row","value":["Album","1"]}');

    await run(async () => (await Album.get(1))!.delete());
    expect((await visitor.open(confirm.path)).text).toContain('[gone,Red]');
    expect((await visitor.signal(confirm, 'keepNew')).text).toContain('cannot keep a new Album');
  });

  it('catches the errors that it names, and can be tried again after any other', async () => {
    const { visitor, till } = await boot();
    const confirm = await visitor.toConfirm();

    till.beforePaying = () => Promise.reject(new Declined());
    expect((await visitor.signal(confirm, 'pay')).text).toMatch(/Confirm[^]*Declined/);
    till.beforePaying = () => Promise.reject(new Error('The bank is down'));
    expect((await visitor.signal(confirm, 'pay')).status).toBe(500);
    till.beforePaying = async () => {};
    expect((await visitor.signal(confirm, 'pay')).text).toContain('Thanks');
  });

  it('reports action states that go round for ever', async () => {
    const { visitor } = await boot();
    expect((await visitor.signal(await visitor.open('/shop/other'), 'pay')).text).toContain('reaches no page');
  });

  it('repeats neither its end nor a transition marked once', async () => {
    const { visitor, till } = await boot();
    const confirm = await visitor.toConfirm();
    const reserved = await visitor.signal(confirm, 'reserve');
    expect((await visitor.signal(confirm, 'reserve')).path).toBe(reserved.path);

    const thanks = await visitor.signal(reserved, 'pay');
    for (const page of [confirm, reserved, thanks]) expect((await visitor.signal(page, 'pay')).path).toBe(thanks.path);
    expect((await visitor.open(reserved.path)).path).toBe(thanks.path);
    expect(till.sales).toEqual(['reserved', 'Pine/2']);
  });

  it('does not repeat a once transition after a later one refused', async () => {
    const { visitor, till } = await boot();
    const confirm = await visitor.toConfirm();
    const after = await visitor.signal(confirm, 'hold');

    for (const page of [after, confirm]) await visitor.signal(page, 'hold');
    expect(till.sales).toEqual(['held']);
    expect(after.text).toContain('Address');
  });

  it('refuses an event by GET unless it allows that, from another site, or that the page lacks', async () => {
    const { visitor, till } = await boot();
    const confirm = await visitor.toConfirm();

    expect((await visitor.open(`${confirm.path}&_eventId=pay`)).status).toBe(405);
    expect((await visitor.open(`${confirm.path}&_eventId_pay=&_method=POST`)).status).toBe(405);
    expect((await visitor.open(confirm.path, { _eventId: 'pay' }, { 'sec-fetch-site': 'cross-site' })).status).toBe(
      403,
    );
    for (const event of ['next', 'constructor', ''])
      expect((await visitor.open(confirm.path, { _eventId: event })).status).toBe(400);
    expect((await visitor.open(confirm.path, {})).status).toBe(400);
    expect(till.sales).toEqual([]);

    const { path } = await visitor.open('/shop/buy');
    expect((await visitor.open(`${path}&_eventId=cancel`)).path).toBe('/shop/home?why=a%20b%26c');
    expect((await visitor.open(path)).text).toBe('home');
  });

  it("restarts with a message for a key that is forged, another visitor's, or another flow's", async () => {
    const { visitor, origin, till } = await boot();
    const stranger = await new Visitor(origin).toConfirm();
    const other = await visitor.open('/shop/other');
    const forged = ['', '=x', '=__proto__', '[a]=1', `=${'0'.repeat(24)}-1`].map((key) => `/shop/buy?execution${key}`);

    for (const path of [stranger.path, other.path.replace('other', 'buy'), ...forged]) {
      expect((await visitor.signal({ path }, 'pay')).text).toMatch(/Address[^]*That page had expired/);
    }
    expect(till.sales).toEqual([]);
  });

  it('does not redirect for ever without cookies', async () => {
    const { origin } = await boot();
    const response = await fetch(`${origin}/shop/buy`);
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining('need cookies')]);
  });

  it('keeps a bounded number of executions and snapshots', async () => {
    const { visitor, application } = await boot({ webflow: { maxExecutions: 2, maxSnapshots: 2 } });
    const load = jest.spyOn(application.beans.get<any>('sessionStore'), 'load');
    const oldest = await visitor.open('/shop/buy');
    const second = await visitor.signal(oldest, 'next', { street: 'Pine' });
    const third = await visitor.signal(second, 'gift');
    expect((await visitor.open(oldest.path)).path).toBe(third.path);
    expect((await visitor.open(second.path)).path).toBe(second.path);

    for (let count = 0; count < 4; count++) await visitor.toConfirm();
    expect(Object.keys(load.mock.results.at(-1)!.value).filter((key) => key.includes('webflow'))).toHaveLength(4);
    expect((await visitor.open(third.path)).text).toContain('expired');
  });

  it('refuses a bound of zero', async () => {
    await expect(boot({ webflow: { maxSnapshots: 0 } })).rejects.toThrow('webflow.maxSnapshots');
  });
});
