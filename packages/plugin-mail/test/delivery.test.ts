import { html, withTransaction } from 'sangreal';
import { sendMail } from 'sangreal/mail';
import { boot, smtpServer } from './support';

const NOTE = { to: 'ann@example.com', subject: 'Hello', text: 'Hi' };

describe('delivery by SMTP', () => {
  it('sends views, in a language, with attachments', async () => {
    const { mail, received } = await smtpServer();
    await boot({
      mail,
      files: {
        'app/views/mail/welcome.ejs': '<p><g:message code="hello" /> <%= name %></p>',
        'app/views/mail/welcomeText.ejs': '<%@ page contentType="text/plain" defaultCodec="none" %>Hi <%= name %>',
        'app/i18n/messages_es.properties': 'hello=Hola',
        'public/terms.txt': 'Terms',
      },
    });

    const result = await sendMail({
      to: ['"Ng, Ann" <ann@example.com>', { name: 'Zoë', address: 'zoe@example.com' }],
      cc: 'cat@example.com',
      bcc: 'hidden@example.com',
      replyTo: 'help@example.com',
      subject: '¡Bienvenida! 🎵',
      html: { view: '/mail/welcome' },
      text: { view: '/mail/welcomeText' },
      model: { name: 'A & <B>' },
      locale: 'es',
      headers: { 'X-Order': '7' },
      attachments: [{ path: 'public/terms.txt' }, { fileName: 'año.png', content: Uint8Array.of(0, 255, 10) }],
    });

    const [got] = received;
    expect(result).toEqual({ status: 'sent', rejected: [] });
    expect(got.recipients).toEqual(['ann@example.com', 'zoe@example.com', 'cat@example.com', 'hidden@example.com']);
    expect(got).toMatchObject({
      from: { value: [{ name: 'Shop', address: 'shop@example.com' }] },
      to: { value: [{ name: 'Ng, Ann' }, { name: 'Zoë' }] },
      replyTo: { text: 'help@example.com' },
      subject: '¡Bienvenida! 🎵',
      html: '<p>Hola A &amp; &lt;B&gt;</p>',
      text: 'Hi A & <B>',
    });
    expect([got.headers.get('x-order'), got.headers.has('bcc')]).toEqual(['7', false]);
    expect(got.attachments.map((one) => [one.filename, one.contentType, one.content.toString('hex')])).toEqual([
      ['terms.txt', 'text/plain', '5465726d73'],
      ['año.png', 'image/png', '00ff0a'],
    ]);
  });

  it.each(['\r\n', '\n', '\r', '\u2028', '\0'])('lets no text add a header or recipient after %j', async (end) => {
    const { mail, received } = await smtpServer();
    await boot({ mail });

    const typed = `x${end}Bcc: eve@example.com${end}X-Added: 1`;
    await sendMail({
      to: { name: `${typed}" <eve@example.com>, "`, address: 'ann@example.com' },
      from: { name: typed, address: 'shop@example.com' },
      subject: typed,
      text: `${typed}\r\n.\r\nRCPT TO:<eve@example.com>`,
      headers: { 'X-Note': typed },
      attachments: [{ fileName: typed, content: 'a' }],
    });

    const [got] = received;
    expect(received.map(({ recipients }) => recipients)).toEqual([['ann@example.com']]);
    expect(got.subject).toBe('x Bcc: eve@example.com X-Added: 1');
    expect(got.to.value).toHaveLength(1);
    expect([...got.headers.keys(), ...got.attachments[0].headers.keys()].join()).not.toMatch(/bcc|x-added/);
  });

  it('says who was refused, and fails when everyone was', async () => {
    await boot({ mail: (await smtpServer()).mail });

    expect(await sendMail({ ...NOTE, cc: 'nobody@example.com' })).toEqual({
      status: 'sent',
      rejected: ['nobody@example.com'],
    });
    await expect(sendMail({ ...NOTE, to: 'nobody@example.com' })).rejects.toMatchObject({
      code: 'E_MAIL_FAILED',
      message: expect.stringContaining('No such user'),
    });
  });

  it('keeps a password from a server without TLS, unless the URL allows it', async () => {
    const { mail, host, logins } = await smtpServer();
    await boot({ mail: { ...mail, url: `smtp://shop:p%40ss@${host}` } });
    await expect(sendMail(NOTE)).rejects.toMatchObject({ code: 'E_MAIL_FAILED' });
    expect(logins).toEqual([]);

    await boot({ mail: { ...mail, url: `smtp://shop:p%40ss@${host}?requireTLS=false` } });
    await sendMail(NOTE);
    expect(logins).toEqual(['shop p@ss']);
  });

  it('logs in over STARTTLS', async () => {
    // The server warns that its built-in certificate is no secret.
    jest.spyOn(console, 'error').mockImplementationOnce(() => {});
    const { mail, host, logins } = await smtpServer({ disabledCommands: [], allowInsecureAuth: false });
    await boot({ mail: { ...mail, url: `smtp://shop:pw@${host}`, transport: { tls: { rejectUnauthorized: false } } } });

    await sendMail(NOTE);
    expect(logins).toEqual(['shop pw']);
  });

  it('sends everything to overrideAddress', async () => {
    const { mail, received } = await smtpServer();
    await boot({ mail: { ...mail, overrideAddress: 'qa@example.com' } });

    await sendMail({ ...NOTE, cc: 'cat@example.com', bcc: 'bob@example.com' });
    expect(received[0].recipients).toEqual(['qa@example.com']);
  });
});

describe('environments', () => {
  it('takes the server from variables in production', async () => {
    const { mail, received } = await smtpServer();
    await boot({ environment: 'production', variables: { MAIL_URL: mail.url, MAIL_FROM: 'a@example.com' } });

    await sendMail({ ...NOTE, html: html`<b>${'<'}</b>` });
    expect(received).toMatchObject([{ from: { text: 'a@example.com' }, html: '<b>&lt;</b>' }]);
  });

  it.each(['production', 'staging'])('fails in %s with no server, also inside a transaction', async (environment) => {
    const { logs } = await boot({ environment, config: { dataSource: { url: 'sqlite::memory:' } } });

    expect(logs).toContainEqual(expect.stringContaining('Set MAIL_URL'));
    await expect(sendMail(NOTE)).rejects.toMatchObject({ code: 'E_MAIL_NOT_CONFIGURED' });
    await expect(withTransaction(() => sendMail(NOTE))).rejects.toMatchObject({ code: 'E_MAIL_NOT_CONFIGURED' });
  });

  it.each(['development', 'test'])('sends nothing in %s, though a server is configured', async (environment) => {
    const { mail, received } = await smtpServer();
    const { recorder } = await boot({ environment, mail: { url: mail.url } });

    expect((await sendMail(NOTE)).status).toBe('recorded');
    expect([recorder.messages.length, received.length]).toEqual([1, 0]);
  });

  it.each([
    [{ url: 'http://user:hunter2@example.com' }, /^(?!.*hunter2).*"mail.url" is malformed/],
    [{ form: 'a@example.com' }, /"mail.form" does not exist. Did you mean "from"/],
    [{ from: 'shop' }, /"mail.from" has something that is not one mail address/],
    [{ deliver: 'false' }, /must be true or false/],
  ])('does not boot with %j', (mail, message) => expect(boot({ mail })).rejects.toThrow(message));
});

describe('in a transaction', () => {
  let server, logs;

  beforeEach(async () => {
    server = await smtpServer();
    ({ logs } = await boot({ mail: server.mail, config: { dataSource: { url: 'sqlite::memory:' } } }));
  });

  const failing = (work) => withTransaction(() => work().then(() => Promise.reject(new Error()))).catch(() => {});
  const subjects = () => server.received.map(({ subject }) => subject);

  it('sends after the commit, but for what a savepoint undid', async () => {
    await withTransaction(async () => {
      expect((await sendMail(NOTE)).status).toBe('deferred');
      await failing(() => sendMail({ ...NOTE, subject: 'Undone' }));
      expect(subjects()).toEqual([]);
    });
    expect(subjects()).toEqual(['Hello']);
  });

  it('sends after a rollback only what was to go immediately', async () => {
    await failing(() => sendMail(NOTE).then(() => sendMail({ ...NOTE, subject: 'Now', immediately: true })));

    expect(subjects()).toEqual(['Now']);
    expect(logs).toContain('The mail "Hello" to ann@example.com was not sent, because its transaction was rolled back');
  });

  it('logs a delivery that fails after the commit', async () => {
    await withTransaction(() => sendMail({ ...NOTE, to: 'nobody@example.com' }));
    expect(logs).toContainEqual(expect.stringContaining('nobody@example.com was not sent, though its transaction'));
  });
});
