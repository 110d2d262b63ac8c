import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { frameworkRoot } from '@sangreal/core';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { contentsOf, runInProcess } from '../support/run-in-process';

const manifestOf = (folder: string) => JSON.parse(contentsOf(folder)['package.json']);

describe('create-app', () => {
  it('links to the checkout, and asks no registry for sangreal', async () => {
    const parent = temporaryFolder();
    const { stdout } = await runInProcess(parent, ['create-app', 'Café Shop', '--skip-install']);
    const root = path.join(parent, 'Café Shop');

    expect(stdout).toContain('cd "Café Shop"');
    expect(manifestOf(root)).toMatchObject({
      name: 'cafe-shop',
      dependencies: { sangreal: `file:${frameworkRoot()}` },
    });
    expect(fs.readdirSync(path.join(root, 'node_modules'))).toEqual(['.bin', 'sangreal']);
    expect(fs.realpathSync(path.join(root, 'node_modules/.bin/sangreal'))).toBe(
      path.join(frameworkRoot(), 'dist/bin.js'),
    );
    expect(fs.realpathSync(path.join(root, 'node_modules/sangreal'))).toBe(frameworkRoot());
  });

  it('keeps data, secrets and generated files out of git, and the vendored framework in', async () => {
    const root = path.join(temporaryFolder(), 'shop');
    await runInProcess(path.dirname(root), 'create-app shop --skip-install');
    const ignored = ['.env', '.sangreal/types/a.d.ts', 'db/development.db', 'target/a.js'];
    const kept = ['vendor/sangreal-1.0.0.tgz', 'src/db/seed.ts', 'app/views/target/show.ejs'];
    writeFiles(root, Object.fromEntries([...ignored, ...kept].map((file) => [file, ''])));

    execFileSync('git', ['init', '--quiet'], { cwd: root });
    const seen = execFileSync('git', ['ls-files', '--others', '--exclude-standard'], { cwd: root, encoding: 'utf8' });

    expect(seen.split('\n')).toEqual(expect.arrayContaining([...kept, '.gitignore', 'app/domain/.gitkeep']));
    for (const file of [...ignored, 'node_modules']) expect(seen).not.toContain(file);
  });

  it("takes the folder's name with --inplace, and keeps the files that are there", async () => {
    const root = path.join(temporaryFolder({ 'musicStore/notes.txt': 'mine' }), 'musicStore');

    expect((await runInProcess(root, 'create-app --inplace --skip-install')).status).toBe(0);
    expect(manifestOf(root).name).toBe('music-store');
    expect(contentsOf(root)['notes.txt']).toBe('mine');
  });

  it.each([
    ['create-app taken', 'taken already exists.'],
    ['create-app README.md', 'README.md already exists.'],
    ['create-app shop --inplace', 'README.md already exists. Nothing was written'],
    ['create-app sangreal', 'cannot be the name of the application'],
    ['create-app a$b', 'cannot be the name of the application'],
    ['create-app', 'The application needs a name.'],
  ])('refuses %s, and writes nothing', async (words, message) => {
    const files = { 'README.md': 'mine', 'taken/notes.txt': 'mine' };
    const parent = temporaryFolder(files);
    const { status, stderr } = await runInProcess(parent, `${words} --skip-install`);

    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(contentsOf(parent)).toEqual(files);
  });

  it("passes on npm's report when the install fails, and keeps the files", async () => {
    const parent = temporaryFolder({ 'npm-cli.js': 'console.error("npm error offline"); process.exit(1);' });
    const { status, stderr } = await runInProcess(parent, 'create-app shop', {
      npm_execpath: path.join(parent, 'npm-cli.js'),
    });

    expect(status).toBe(1);
    expect(stderr).toMatch(
      /^Installing packages\.\.\.\nError: "npm install" failed:\nnpm error offline\n.*"npm install"/,
    );
    expect(manifestOf(path.join(parent, 'shop')).name).toBe('shop');
  });
});
