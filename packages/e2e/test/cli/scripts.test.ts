import { createApp, type TestApplication } from '../support';

let app: TestApplication;

beforeAll(async () => {
  app = await createApp({
    'scripts/AddArtists.ts': `import { defineScript } from 'sangreal';
      import { Artist } from '../app/domain/Artist';
      export default defineScript({
        description: 'Adds artists',
        help: 'Give each name once.',
        arguments: { names: { description: 'their names', many: true } },
        options: { nameSuffix: { description: 'added to each', type: 'string', default: '' } },
        async run({ args, options, output, withApplication }) {
          await withApplication(async () => {
            for (const name of args.names) await Artist.create({ name: name + options.nameSuffix }).save();
            output.line((await Artist.list({ sort: 'name' })).map((artist) => artist.name).join());
          });
        },
      });`,
    'scripts/ShowCall.ts': `import { defineScript } from 'sangreal';
      export default defineScript({
        description: 'Shows its call',
        options: {
          tag: { description: 'repeatable', type: 'list' },
          code: { description: 'the exit code', type: 'number', short: 'h' },
          cache: { description: 'skip the cache', default: true },
        },
        run({ options: { tag, code, cache }, environment, output }) {
          output.line(JSON.stringify({ environment, variable: process.env.SANGREAL_ENV, tag, cache }));
          setInterval(() => {}, 1000);
          return code;
        },
      });`,
    'scripts/CreateJob.ts': `import { defineScript } from 'sangreal';
      export default defineScript({
        description: 'Creates a job',
        arguments: { name: { description: 'its name' } },
        async run({ args, artefactName, generate }) {
          const name = artefactName(args.name, 'Job');
          await generate([{ template: 'Job.ts.tmpl', to: 'app/jobs/' + name.path + '.ts', model: name }]);
        },
      });`,
    'src/templates/Job.ts.tmpl': 'export class [%= className %] {}',
    'scripts/Loud.ts': `console.log('It ran');`,
    'scripts/_shared.ts': 'export const shared = 1;',
    'src/count.ts': `import type { Application } from 'sangreal';
      import { Artist } from '../app/domain/Artist';
      export default async function (application: Application, values: string[]) {
        console.log(application.environment, await Artist.count(), values);
      }`,
    'src/broken.ts': `type Unused = string;\n\nexport default async function () {\n  throw new RangeError('Too few');\n}`,
    'src/stuck.ts': 'export default () => new Promise(() => {});',
    'src/late.ts': `export default async () => {\n  void Promise.reject(new Error('Forgotten'));\n  await new Promise((done) => setTimeout(done, 10));\n};`,
    'app/conf/BootStrap.ts': `export class BootStrap {
      init() { if (process.env.TRACE) console.log('init'); }
      destroy() { if (process.env.TRACE) console.log('destroy'); }
    }`,
  });
  await app.run('create-domain-class Artist name');
});

describe('a file in scripts/', () => {
  it('is listed without being run, and has its own help', async () => {
    const { stdout } = await app.run('help');
    expect(stdout).toMatch(/add-artists +Adds artists\n/);
    expect(stdout).not.toMatch(/It ran|shared/);

    expect((await app.run('help add-artists')).stdout).toMatch(
      /sangreal add-artists <names\.\.\.>[^]*their names[^]*--name-suffix <value>[^]*Give each name once\./,
    );
    expect((await app.attempt('add-artist')).stderr).toContain('Did you mean "add-artists"?');
  });

  it('takes arguments and boots the application', async () => {
    expect((await app.run('test add-artists Wren Alder --name-suffix !')).stdout).toBe('Alder!,Wren!\n');
  });

  it('gets typed options, sets the exit code, and ends despite an open timer', async () => {
    const { status, stdout } = await app.attempt('show-call --tag a --tag b --no-cache -h 3');

    expect(status).toBe(3);
    expect(JSON.parse(stdout)).toMatchObject({ tag: ['a', 'b'], cache: false });
  });

  it.each([
    ['show-call', undefined, 'development'],
    ['show-call', 'staging', 'staging'],
    ['prod show-call', 'staging', 'production'],
    ['--env qa show-call', undefined, 'qa'],
    ['show-call --env=dev', 'staging', 'development'],
  ])('runs "%s" with SANGREAL_ENV=%s in %s', async (words, SANGREAL_ENV, environment) => {
    const { stdout } = await app.run(words, { env: { SANGREAL_ENV } });
    expect(JSON.parse(stdout)).toEqual({ environment, variable: environment, tag: [], cache: true });
  });

  it('generates from its own templates, and overwrites nothing', async () => {
    await app.run('create-job night/clean-up');
    expect(app.read('app/jobs/night/CleanUpJob.ts')).toBe('export class CleanUpJob {}');

    expect((await app.attempt('create-job night/clean-up')).stderr).toMatch(/^Error: \S+ already exists\..*\n$/);
  });
});

describe('run-script', () => {
  it('awaits the default export between BootStrap.init and destroy, from any folder', async () => {
    const { stdout } = await app.run('test run-script count.ts a -- --b', {
      cwd: app.path('src'),
      env: { TRACE: '1' },
    });
    expect(stdout).toBe("init\ntest 0 [ 'a', '--b' ]\ndestroy\n");
  });

  it("shows an error at the user's own line, and still shuts down", async () => {
    const { status, stdout, stderr } = await app.attempt('test run-script src/broken.ts', { env: { TRACE: '1' } });

    expect([status, stdout]).toEqual([1, 'init\ndestroy\n']);
    expect(stderr).toMatch(/^Error: RangeError: Too few\n +at .*src.broken\.ts:4:9\)?\n$/);
  });

  it.each([
    ['src/missing.ts', /^Error: There is no file src\/missing\.ts\.\n$/],
    ['scripts/ShowCall.ts', /^Error: .* It is a command: run "sangreal show-call"\.\n$/],
    ['src/stuck.ts', /^Error: The command was waiting for a promise that nothing can settle\.\n$/],
    ['src/late.ts', /^Error: Forgotten\n +at .*late\.ts:2:\d+\)?\n$/],
  ])('fails on %s', async (file, message) => {
    const { status, stderr } = await app.attempt(`test run-script ${file} --no-bootstrap`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});

describe('console, with its input from a pipe', () => {
  it('runs one line after another, and prints what a promise gives', async () => {
    const lines = [
      'for (const name of ["A", "B"]) {',
      '  await Artist.create({ name }).save();',
      '}',
      'Artist.count()',
    ];
    expect(await app.spawn('test console').finish(lines.join('\n'))).toMatchObject({ status: 0, stdout: '2\n' });
  });

  it('does not pass over a statement that never ends', async () => {
    const { status, stderr } = await app.spawn('test console').finish('if (true) {\n');
    expect([status, stderr]).toEqual([1, 'Error: The input ended in the middle of a statement.\n']);
  });

  it('stops at an error', async () => {
    const { status, stdout } = await app.spawn('test console').finish('await Artist.nonsense()\n"later"\n');

    expect([status, stdout]).toEqual([1, expect.stringContaining('Artist.nonsense is not a function')]);
    expect(stdout).not.toContain('later');
  });
});
