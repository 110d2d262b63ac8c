import { html } from 'sangreal';
import { sendMail } from 'sangreal/mail';
import { boot } from './support';

const NOTE = { to: 'ann@example.com', subject: 'Hello', text: 'Hi' };

describe('the recorder', () => {
  it('waits for a mail, and finds its links', async () => {
    const { recorder } = await boot();
    const waiting = recorder.waitFor({ to: 'bob@example.com', subject: /^Hel/ });

    await sendMail(NOTE);
    await sendMail({
      ...NOTE,
      bcc: 'bob@example.com',
      text: 'See https://example.com/a.',
      html: html`<a href="${'https://example.com/b?c=1&d=2'}">b</a>`,
    });
    expect((await waiting).links).toEqual(['https://example.com/a', 'https://example.com/b?c=1&d=2']);
    await expect(recorder.waitFor({ subject: 'Bye' }, { timeout: 1 })).rejects.toThrow('"Hello", "Hello"');
  });

  it('keeps the latest 200, also over a reload', async () => {
    const { application } = await boot();
    for (let count = 1; count <= 201; count++) await sendMail({ ...NOTE, subject: String(count) });

    const { recorder } = await boot({ previous: application });
    expect([recorder.messages.length, recorder.messages[0].subject]).toEqual([200, '2']);

    recorder.clear();
    expect(recorder.messages).toEqual([]);
  });
});

describe('the inbox page', () => {
  it('shows mail in development, as text and in a sandbox', async () => {
    const { serve, logs } = await boot({ environment: 'development', config: { server: { contextPath: '/shop' } } });
    const inbox = `${(await serve()).replace(/\/$/, '')}/sangreal/mail`;
    expect(await (await fetch(inbox)).text()).toContain('No mail yet');

    await sendMail({
      ...NOTE,
      subject: '<i>Hello</i>',
      html: html`<script>alert(1)</script><img src="cid:dot">`,
      attachments: [{ fileName: 'page.html', content: 'abc', cid: 'dot' }],
    });
    expect(logs.at(-1)).toContain(`was recorded, and not sent: ${inbox}/1`);

    const page = await (await fetch(`${inbox}/1`)).text();
    expect(page).toContain('&lt;i&gt;Hello');
    expect(page).toMatch(/<iframe [^>]*sandbox="[^>]*base64,YWJj/);
    expect(page).not.toMatch(/<script>alert|allow-scripts/);

    const file = await fetch(`${inbox}/1/0`);
    expect([file.headers.get('content-type'), await file.text()]).toEqual(['application/octet-stream', 'abc']);
    expect([(await fetch(`${inbox}/2`)).status, (await fetch(`${inbox}/1/length`)).status]).toEqual([404, 404]);
  });

  it.each(['test', 'staging', 'production'])('does not exist in %s', async (environment) => {
    const { serve } = await boot({ environment, mail: { deliver: false } });
    await sendMail(NOTE);
    expect((await fetch(new URL('/sangreal/mail/1', await serve()))).status).toBe(404);
  });
});
