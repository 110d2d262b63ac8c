import { PRODUCTION } from '../production/support';
import { createApp, expectTypeErrors, type TestApplication } from '../support';

describe('the plugin jobs', () => {
  let app: TestApplication;

  beforeAll(async () => {
    app = await createApp();
    await app.run('install-plugin jobs');
    await app.run('create-job shop/cleanup');
  });

  it('generates a job whose test passes', async () => {
    const { stdout, stderr } = await app.run('test-app');
    expect(stdout + stderr).toMatch(/Tests: +1 passed, 1 total/);
  }, 120_000);

  it('has data checked by the compiler', async () => {
    app.write({
      'src/use.ts': `import { Job } from 'sangreal/jobs';
        class MailJob extends Job<{ id: number }> {
          execute({ id }: { id: number }) { this.log.info(String(id)); }
        }
        void MailJob.enqueue({ id: 1 }, { delay: '1m' });
        void MailJob.enqueue({ id: '1' }); // wrong
        void MailJob.enqueue(); // wrong`,
    });
    await expectTypeErrors(app, 'src/use.ts');
    app.write({ 'src/use.ts': 'export {};' });
  }, 120_000);

  it('fires in the first worker of a build', async () => {
    app.edit('app/jobs/shop/CleanupJob.ts', "'1h'", "'100ms'");
    app.edit('app/jobs/shop/CleanupJob.ts', "'Running'", '`Running in ${process.env.SANGREAL_WORKER}.`');
    await app.run('build');

    const server = await app.serve('start --workers 2', { env: PRODUCTION });
    await server.waitFor(/Browse to[^]*(Running in[^]*){3}/);
    const { stdout, status } = await server.stop();
    expect([status, new Set(stdout.match(/Running in \w+/g))]).toEqual([0, new Set(['Running in 1'])]);
  }, 180_000);
});
