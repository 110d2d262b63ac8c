import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { createApp, describeWithTerminal, type Program, type TestApplication } from '../support';

const [ENTER, TAB, UP, CTRL_C, CTRL_D] = ['\r', '\t', '\x1b[A', '\x03', '\x04'];

/** Types, and waits for what should follow. */
function enter(program: Program, keys: string, expected: RegExp | string) {
  const from = program.output.length;
  program.type(keys);
  return program.waitFor(expected, from);
}

describeWithTerminal('on a terminal', (onTerminal) => {
  let app: TestApplication;
  const start = (words: string[], env = {}) => onTerminal(words, { cwd: app.root, env });

  beforeAll(async () => {
    app = await createApp({}, 'my shop');
    await app.run('create-domain-class Artist name');
  });

  it('asks for a missing name', async () => {
    const program = start(['create-service']);
    await program.waitFor('The name of the service:');
    await enter(program, `price list${ENTER}`, 'Created app/services/PriceListService.ts');

    expect(await program.ended).toMatchObject({ status: 0, output: expect.stringContaining('\x1b[32mCreated') });
  });

  it("asks for a new application's name", async () => {
    const cwd = temporaryFolder();
    const program = onTerminal(['create-app', '--skip-install'], { cwd });
    await program.waitFor('The name of the application:');
    program.type(`blog${ENTER}`);

    expect((await program.ended).status).toBe(0);
    expect(fs.existsSync(path.join(cwd, 'blog/app/conf/Config.ts'))).toBe(true);
  });

  it.each([
    ['Enter', ENTER, 1, 'mine'],
    ['Ctrl+C', CTRL_C, 130, 'mine'],
    ['yes', `y${ENTER}`, 0, 'class StoreService'],
  ])('replaces a file only after a yes: %s', async (_, keys, status, content) => {
    app.write({ 'app/services/StoreService.ts': '// mine' });
    const program = start(['create-service', 'store']);
    await program.waitFor('app/services/StoreService.ts already exists. Replace it? [y/N]');
    program.type(keys);

    expect((await program.ended).status).toBe(status);
    expect(app.read('app/services/StoreService.ts')).toContain(content);
  });

  it('uses no colour under NO_COLOR', async () => {
    const { output } = await start(['create-unit-test', 'plain'], { NO_COLOR: '1' }).ended;
    expect(output).toBe('Created test/unit/Plain.test.ts\r\n');
  });

  it('has an interactive mode that completes, runs the shell, and outlives its commands', async () => {
    const program = start([], { PORT: '0' });
    await program.waitFor('sangreal> ');

    await enter(program, 'create-ser', 'create-ser');
    await enter(program, TAB, 'vice ');
    await enter(program, ENTER, 'The name of the service:');
    await enter(program, `stock${ENTER}`, /Created app\/services\/StockService\.ts[^]*sangreal> /);
    await enter(program, `statz${ENTER}`, /Did you mean "stats"\?[^]*sangreal> /);
    await enter(program, `!echo $((6 * 7))${ENTER}`, /42[^]*sangreal> /);
    await enter(program, `run-app${ENTER}`, 'Server running.');
    await enter(program, CTRL_C, 'sangreal> ');
    await enter(program, 'half a line', 'half a line');
    await enter(program, CTRL_C, 'sangreal> ');
    program.type(`exit${ENTER}`);
    expect((await program.ended).status).toBe(0);

    const later = start([]);
    await later.waitFor('sangreal> ');
    await enter(later, UP, 'run-app');
    await enter(later, CTRL_C, /\n.*sangreal> /);
    later.type(CTRL_D);
    expect((await later.ended).status).toBe(0);
  });

  it('has a console with await, classes, beans and history, whose sandbox keeps nothing', async () => {
    await app.run('create-service greeting');
    const program = start(['console', '--sandbox']);
    await program.waitFor('sandbox> ');

    await enter(program, `const saved = await Artist.create({ name: 'Wren' }).save()${ENTER}`, /\n.*sandbox> /);
    await enter(program, `nonsense()${ENTER}`, /nonsense is not defined[^]*sandbox> /);
    await enter(program, `await greetingService.greet(saved.name)${ENTER}`, /'Hello, Wren'[^]*sandbox> /);
    await enter(program, `'count ' + await Artist.count()${ENTER}`, /'count 1'[^]*sandbox> /);
    program.type(CTRL_D);
    expect((await program.ended).status).toBe(0);

    const later = start(['console']);
    await later.waitFor('development> ');
    await enter(later, UP, 'Artist.count()');
    await enter(later, ENTER, "'count 0'");
    later.type(`.exit${ENTER}`);
    expect((await later.ended).status).toBe(0);
  });
});
