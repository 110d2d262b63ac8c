import path from 'node:path';
import { temporaryFolder } from '@sangreal/test-support';
import { BUILT_IN_COMMANDS } from '../../src/commands';
import { applicationFolder, contentsOf, runInProcess } from '../support/run-in-process';

describe('the command line', () => {
  it.each([[''], ['help'], ['--help'], ['-h']])('lists every command for "%s" without a terminal', async (words) => {
    const { status, stdout } = await runInProcess(temporaryFolder(), words);

    expect(status).toBe(0);
    for (const { name } of BUILT_IN_COMMANDS) expect(stdout).toContain(`  ${name} `);
  });

  it('gives each name and alias to one command', () => {
    const names = BUILT_IN_COMMANDS.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
    expect(names).toEqual([...new Set(names)]);
  });

  it.each(BUILT_IN_COMMANDS.map(({ name }) => name))('explains %s in the same way twice', async (name) => {
    const folder = temporaryFolder();
    const { stdout } = await runInProcess(folder, `help ${name}`);

    expect(stdout).toContain(`Usage: sangreal ${name} `);
    expect((await runInProcess(folder, `${name} --help`)).stdout).toBe(stdout);
  });

  it('prints its version', async () => {
    const { version } = require('../../../../package.json');
    expect((await runInProcess(temporaryFolder(), '--version')).stdout).toBe(`${version}\n`);
  });

  it.each([
    ['create-controler x', 'There is no command "create-controler". Did you mean "create-controller"?'],
    ['create-domain x', 'There is no command "create-domain". Did you mean "create-domain-class"?'],
    ['runApp', 'There is no command "runApp". Did you mean "run-app"?'],
    ['help zzzzzz', 'There is no command "zzzzzz". Run "sangreal help" for the list.'],
    ['create-service x --forse', 'Unknown option "--forse". Did you mean --force?'],
    ['create-service a b', 'create-service did not expect "b". See "sangreal help create-service".'],
    ['create-service', 'The argument "name" is missing: the name of the service. See "sangreal help create-service".'],
    ['run-app --port eighty', '--port takes a number, not "eighty".'],
    ['test', '"test" picks the environment of the command that follows it. Did you mean "sangreal test-app"?'],
    ['prod stats --env test', 'Choose one environment, not production and test.'],
    ['--env= stats', '--env needs the name of an environment.'],
    ['interactive', 'Interactive mode needs a terminal.'],
  ])('answers "%s" with one line', async (words, message) => {
    expect(await runInProcess(applicationFolder(), words)).toEqual({
      status: 1,
      stdout: '',
      stderr: `Error: ${message}\n`,
    });
  });

  it('refuses to work outside an application, even in another npm package', async () => {
    const folder = temporaryFolder({ 'package.json': '{ "name": "other" }', 'app/main.ts': '' });
    const { status, stderr } = await runInProcess(folder, 'create-service store');

    expect(status).toBe(1);
    expect(stderr).toMatch(/^Error: This folder is not in a Sangreal application\..*\n$/);
    expect(Object.keys(contentsOf(folder))).toEqual(['app/main.ts', 'package.json']);
  });

  it('finds the application from a sub-folder', async () => {
    const root = applicationFolder({ 'public/js/package.json': '{ "type": "module" }' });
    await runInProcess(path.join(root, 'public/js'), 'create-service store');

    expect(contentsOf(root)['app/services/StoreService.ts']).toContain('class StoreService');
  });

  it('names a package.json that is broken', async () => {
    const root = temporaryFolder({ 'package.json': '{\n"name":\nshop\n}', 'app/conf/Config.ts': '' });
    expect((await runInProcess(root, 'stats')).stderr).toMatch(/^Error: .*package\.json is not valid JSON: .*\n$/);
  });
});
