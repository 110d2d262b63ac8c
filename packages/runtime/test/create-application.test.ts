import path from 'node:path';
import { locatePlugins } from '@sangreal/core';
import { temporaryFolder } from '@sangreal/test-support';
import { createApplication } from '../src';

const manifest = (name, plugins = [], more = {}) =>
  JSON.stringify({ name, version: '1.2.0', sangreal: { plugins }, ...more });

const descriptor = (name, body = '') =>
  `const { Plugin } = require('sangreal'); exports.${name} = class ${name} extends Plugin { ${body} };`;

const service = (name, word) => `export class ${name} { say() { return '${word}'; } }`;

function applicationIn(files, folder = 'shop') {
  return createApplication({ root: path.join(temporaryFolder(files), folder), environment: 'test' });
}

const listedIn = (application) =>
  application.plugins.all
    .filter(({ root }) => !root?.includes(`${path.sep}packages${path.sep}`))
    .map(({ name }) => name);

describe('the plugins in package.json', () => {
  it('loads a first-party name, a package and a folder, each with the version of its package', () => {
    const application = applicationIn({
      'shop/package.json': manifest('shop', ['propertyset', '@acme/notes', '../blog']),
      'shop/node_modules/@acme/notes/package.json': manifest('@acme/notes', [], { description: 'Keeps notes' }),
      'shop/node_modules/@acme/notes/StickyNotesPlugin.js': descriptor('StickyNotesPlugin'),
      'blog/package.json': manifest('sangreal-blog'),
      'blog/BlogPlugin.ts': descriptor('BlogPlugin'),
    });

    expect(application.plugins.all.slice(-3).map(({ name }) => name)).toEqual(['propertyset', 'sticky-notes', 'blog']);
    expect(application.plugins.get('sticky-notes')).toMatchObject({ version: '1.2.0', description: 'Keeps notes' });
  });

  it("loads what a plugin lists before it, once, and prefers the application's copy", () => {
    const application = applicationIn({
      'shop/package.json': manifest('shop', ['../a', '../b', '../c']),
      'a/package.json': manifest('a', ['c', 'd']),
      'a/APlugin.ts': descriptor('APlugin'),
      'a/node_modules/c/package.json': manifest('c', [], { version: '0.0.1' }),
      'a/node_modules/c/CPlugin.js': descriptor('CPlugin'),
      'a/node_modules/d/package.json': manifest('d'),
      'a/node_modules/d/DPlugin.js': descriptor('DPlugin'),
      'b/package.json': manifest('b', ['../a', '../c']),
      'b/BPlugin.ts': descriptor('BPlugin'),
      'c/package.json': manifest('c'),
      'c/CPlugin.ts': descriptor('CPlugin'),
    });

    expect(listedIn(application)).toEqual(['c', 'd', 'a', 'b']);
    expect(application.plugins.get('c').version).toBe('1.2.0');
  });

  it('keeps an installed plugin that has the name of a first-party one', () => {
    const root = temporaryFolder({
      'package.json': manifest('shop', ['propertyset'], { dependencies: { propertyset: '^1' } }),
      'node_modules/propertyset/package.json': manifest('propertyset'),
      'node_modules/propertyset/MinePlugin.js': 'throw new Error("finding a plugin must not run it")',
    });
    expect(locatePlugins(root).map(({ kind }) => kind)).toEqual(['package']);
  });

  const blog = {
    'shop/package.json': manifest('shop', ['../blog']),
    'blog/package.json': manifest('blog'),
    'blog/BlogPlugin.ts': descriptor(
      'BlogPlugin',
      `defaultConfig = { blog: { title: 'Blog', size: 5 }, started: [] };
       pluginExcludes = ['app/services/Demo*'];`,
    ),
    'blog/app/conf/Config.ts': `export default { blog: { size: 99 } };`,
    'blog/app/conf/BootStrap.ts': `export class BootStrap { init() { globalThis.started.push('alone'); } }`,
    'blog/app/conf/BlogBootStrap.ts': `export class BlogBootStrap { init() { globalThis.started.push('blog'); } }`,
    'blog/app/services/PostService.ts': service('PostService', 'plugin'),
    'blog/app/services/FeedService.ts': service('FeedService', 'plugin'),
    'blog/app/services/DemoService.ts': service('DemoService', 'demo'),
    'shop/app/conf/Config.ts': `export default { blog: { title: 'News' } };`,
    'shop/app/services/FeedService.ts': service('FeedService', 'own'),
  };

  it("lets the application's own win, and leaves out what is for running the plugin alone", async () => {
    const started = ((globalThis as any).started = []);
    const application: any = await applicationIn(blog).start();

    expect(application.beans.get('postService').say()).toBe('plugin');
    expect(application.beans.get('feedService').say()).toBe('own');
    expect(application.beans.has('demoService')).toBe(false);
    expect(application.config.blog).toEqual({ title: 'News', size: 5 });
    expect(started).toEqual(['blog']);
    await application.stop();
  });

  it('runs a plugin alone with its descriptor and all of its files', async () => {
    const started = ((globalThis as any).started = []);
    const application: any = await applicationIn(blog, 'blog').start();

    expect(listedIn(application)).toEqual(['blog']);
    expect(application.beans.has('demoService')).toBe(true);
    expect(application.config.blog).toEqual({ title: 'Blog', size: 99 });
    expect(started.sort()).toEqual(['alone', 'blog']);
    await application.stop();
  });

  it.each([
    [['propertset'], {}, '"propertset" is not installed. Did you mean "propertyset"?'],
    [['notes'], {}, 'Run "sangreal install-plugin notes".'],
    [['../gone'], {}, 'is no folder'],
    ['propertyset', {}, 'is not a list of names'],
    [['../a'], { 'a/package.json': '{}' }, '"../a" is not a Sangreal plugin'],
    [['../a'], { 'a/APlugin.ts': '', 'a/BPlugin.ts': '' }, 'several descriptors: APlugin.ts, BPlugin.ts'],
    [['../a'], { 'a/APlugin.ts': 'export class APlugin {}' }, 'Write "export class APlugin extends Plugin"'],
    [['../a'], { 'a/APlugin.ts': 'throw new Error("oops")' }, 'The plugin "../a" could not be loaded: oops'],
    [['../a'], { 'a/APlugin.ts': 'class Plugin {}; export class APlugin extends Plugin {}' }, 'another copy'],
    [['../a'], { 'a/APlugin.ts': descriptor('APlugin', `dependsOn = ['orm']`) }, 'a version range for each'],
    [['../a'], { 'a/APlugin.ts': descriptor('APlugin', `environments = 'test'`) }, 'environments must be a list'],
    [
      ['../a'],
      { 'a/APlugin.ts': descriptor('APlugin'), 'a/package.json': manifest('a', ['tags']) },
      'The plugin "tags", which "a" needs, is not installed.',
    ],
  ])('stops on %j with %j', (plugins: any, files, message) => {
    expect(() => applicationIn({ 'shop/package.json': manifest('shop', plugins), ...files })).toThrow(message);
  });
});
