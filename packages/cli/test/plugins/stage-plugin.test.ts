import path from 'node:path';
import { locatePlugins } from '@sangreal/core';
import { temporaryFolder } from '@sangreal/test-support';
import { stagePlugin } from '../../src/plugins/stage-plugin';
import { contentsOf, runInProcess } from '../support/run-in-process';

function staged(manifest: object, files: Record<string, string> = {}) {
  const all = { 'notes/package.json': JSON.stringify({ name: 'notes', ...manifest }), 'notes/NotesPlugin.ts': '' };
  const root = path.join(temporaryFolder({ ...all, ...files }), 'notes');
  const stage = temporaryFolder();
  stagePlugin(locatePlugins(root).at(-1)!, { root }, stage);
  return contentsOf(stage);
}

describe('a staged plugin', () => {
  it('has migrations compiled, templates and listed files as they are, and nothing else', () => {
    const names = [
      'app/migrations/First.ts',
      'src/templates/Job.ts',
      'data/a.csv',
      'src/a.test.ts',
      'db/development.db',
      '.env',
      'app/conf/production.env',
      'src/notes.db',
      'src/notes.db.20240310083000123.bak',
    ];
    const files = staged(
      { files: ['data'] },
      Object.fromEntries(names.map((name) => [`notes/${name}`, 'export const a: 1 = 1;'])),
    );

    expect(Object.keys(files)).toEqual([
      'NotesPlugin.js',
      'app/migrations/First.js',
      'data/a.csv',
      'package.json',
      'src/templates/Job.ts',
    ]);
    expect(files['src/templates/Job.ts']).toBe('export const a: 1 = 1;');
  });

  it('imports the compiled file where the source names the TypeScript one', () => {
    const files = staged({}, { 'notes/index.ts': "export * from './NotesPlugin.ts';" });
    expect(files['index.js']).toContain('require("./NotesPlugin.js")');
  });

  it('depends on published plugins, and leaves local ones to the host', () => {
    const plugin = (folder, name) => ({
      [`${folder}/package.json`]: JSON.stringify({ name, version: '1.2.0' }),
      [`${folder}/AnyPlugin.js`]: '',
    });
    const files = staged(
      {
        sangreal: { plugins: ['../tags', 'stars', 'likes'] },
        dependencies: { stars: 'file:vendor/stars.tgz', likes: '^1' },
      },
      {
        ...plugin('tags', 'acme-tags'),
        ...plugin('notes/node_modules/stars', 'stars'),
        ...plugin('notes/node_modules/likes', 'likes'),
      },
    );

    const { sangreal, dependencies, peerDependencies, peerDependenciesMeta } = JSON.parse(files['package.json']);
    expect([sangreal.plugins, dependencies]).toEqual([['acme-tags', 'stars', 'likes'], { likes: '^1' }]);
    expect(peerDependencies).toMatchObject({ 'acme-tags': '^1.2.0', stars: '^1.2.0' });
    expect(Object.keys(peerDependenciesMeta)).toEqual(['sangreal', 'acme-tags', 'stars']);
  });

  it('is refused with a dependency that only this machine has', () => {
    expect(() => staged({ dependencies: { tool: 'file:../tool' } })).toThrow('"tool" is file:../tool');
  });
});

describe('create-plugin', () => {
  it('names the descriptor without the prefix of its package', async () => {
    const cwd = temporaryFolder();
    await runInProcess(cwd, 'create-plugin sangreal-sticky-notes --skip-install');
    expect(contentsOf(cwd)['sangreal-sticky-notes/StickyNotesPlugin.ts']).toContain("name = 'sticky-notes'");
  });

  it.each([
    ['web', 'is a part of Sangreal'],
    ['3d', 'Start it with a letter'],
  ])('refuses the name %s', async (name, message) => {
    const cwd = temporaryFolder();
    const { status, stderr } = await runInProcess(cwd, `create-plugin ${name} --skip-install`);
    expect([status, stderr, contentsOf(cwd)]).toEqual([1, expect.stringContaining(message), {}]);
  });
});
