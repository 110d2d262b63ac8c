import { temporaryFolder } from '@sangreal/test-support';
import { simpleParser } from 'mailparser';
import { createApplication } from 'sangreal';
import { MailPlugin } from 'sangreal/mail';
import { SMTPServer } from 'smtp-server';

const cleanups: (() => unknown)[] = [];

afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

export async function boot({ mail = {}, files = {}, config = {}, ...options }: any = {}) {
  const logs: string[] = [];
  const application = createApplication({
    root: temporaryFolder({ 'package.json': '{ "name": "shop" }', ...files }),
    environment: 'test',
    variables: {},
    plugins: [MailPlugin],
    config: { mail, log: { level: 'info', listener: ({ msg }) => logs.push(msg) }, ...config },
    ...options,
  });
  cleanups.push(() => application.stop());
  await application.start();

  const { beans } = application;
  const serve = async () => (await beans.get<any>('webServer').listen({ port: 0, host: '127.0.0.1' })).url;
  return { application, logs, serve, recorder: beans.get<any>('mailRecorder') };
}

/** A real SMTP server on loopback. It refuses addresses that start with "nobody". */
export async function smtpServer(options = {}) {
  const received: any[] = [];
  const logins: string[] = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth({ username, password }, _session, done) {
      logins.push(`${username} ${password}`);
      done(null, { user: username });
    },
    onRcptTo: ({ address }, _session, done) => done(address.startsWith('nobody') ? new Error('No such user') : null),
    async onData(stream, { envelope }, done) {
      received.push({ ...(await simpleParser(stream)), recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
    ...options,
  });

  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  cleanups.push(() => new Promise((resolve) => server.close(resolve)));

  const host = `127.0.0.1:${server.server.address().port}`;
  return { received, logins, host, mail: { url: `smtp://${host}`, from: 'Shop <shop@example.com>', deliver: true } };
}
