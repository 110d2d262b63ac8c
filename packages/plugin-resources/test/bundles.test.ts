import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { boot, create, urlsIn } from './support';

const modules = { app: { resources: ['css/app.css', 'js/app.ts'] } };
const page = '<r:require module="app" />';
const config = { server: { contextPath: '/store' } };
const files = {
  'public/js/app.ts':
    'import { greeting } from "./words"; const longName: string = greeting; alert(longName + longName);',
  'public/js/words.ts': 'export const greeting = String("first");',
  'public/css/app.css': `@import "/css/part.css";
    a { background: url(../images/a%20b.png), url("/images/root.avif?v=1#x"), url(data:image/gif;base64,AA==), url(#own) }`,
  'public/css/part.css': '.part { background: url(https://cdn.example/c.png) }',
  'public/images/a b.png': 'relative image',
  'public/images/root.avif': 'rooted image',
};

async function imagesOf(styles: string, text: (path: string) => Promise<string>) {
  const urls = [...(await text(styles)).matchAll(/url\("?(\.\/[^")]+)/g)];
  return Promise.all(urls.map(([, url]) => text(new URL(url!, `http://localhost${styles}`).pathname)));
}

describe('outside a build', () => {
  it('serves source maps and the files of stylesheets, under the context path', async () => {
    const { text } = await boot({ modules, files, page, config });
    const [styles = '', script = ''] = urlsIn(await text('/store/page'));

    expect(script).toMatch(/^\/store\/_resources\/app-\w{8}\.js$/);
    expect(await text(script)).toContain(`sourceMappingURL=${path.basename(script)}.map`);
    expect(JSON.parse(await text(`${script}.map`)).sourcesContent).toContain(files['public/js/app.ts']);
    expect(await text(styles)).toMatch(/cdn\.example\/c\.png[^]*\.avif\?v=1#x[^]*data:image[^]*#own/);
    expect(await imagesOf(styles, text)).toEqual(['relative image', 'rooted image']);
  });

  it('rebuilds when an import or an image changes, reports a mistake with its place, and recovers', async () => {
    const { text, root } = await boot({ modules, files, page });
    const [styles, script] = urlsIn(await text('/page'));

    writeFiles(root, { 'public/js/words.ts': '\nexport const = 1;' });
    expect(await text('/page')).toContain('public/js/words.ts:2');

    writeFiles(root, { 'public/js/words.ts': 'export const greeting = "second";' });
    const second = urlsIn(await text('/page'));
    expect([second[0] === styles, second[1] === script]).toEqual([true, false]);
    expect(await text(second[1]!)).toContain('second');

    writeFiles(root, { 'public/images/root.avif': 'new image' });
    expect(await imagesOf(urlsIn(await text('/page'))[0]!, text)).toContain('new image');
    expect(fs.readdirSync(path.join(root, '.sangreal/resources/test/app'))).toHaveLength(6);
  });
});

describe('a source that an editor saved', () => {
  const source = '.first { content: "é" }\r\n';
  const utf16 = () => Buffer.from(`\uFEFF${source}`, 'utf16le');

  it.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${source}`)],
    ['UTF-16LE', utf16()],
    ['UTF-16BE', utf16().swap16()],
  ])('is read as %s', async (_, bytes) => {
    const { text } = await boot({ modules, files: { ...files, 'public/css/app.css': bytes }, page });
    expect(await text(urlsIn(await text('/page'))[0]!)).toMatch(/^\.first \{\s+content: "\\e9"/m);
  });

  it('is refused in another encoding', async () => {
    const latin = { ...files, 'public/css/app.css': Buffer.from(source, 'latin1') };
    expect(await (await boot({ modules, files: latin, page })).text('/page')).toContain('app.css is not UTF-8');
  });
});

describe('a build', () => {
  async function build(changes = {}) {
    const application = create({ modules, files: { ...files, ...changes } });
    const folder = temporaryFolder({ 'package.json': '{ "name": "shop" }', 'app/views/page/index.ejs': page });

    await application.prepare();
    await application.plugins.run('onBuild', application, folder);
    return { folder, names: fs.readdirSync(path.join(folder, 'built-resources')) };
  }

  it('is served minified and immutable with no sources, under a context path that it did not know', async () => {
    const { folder, names } = await build();
    const { get, text } = await boot({ modules, root: folder, config });

    const early = await get(`/store/_resources/${names.find((name) => name.endsWith('.js'))}`);
    expect(early.headers.get('cache-control')).toBe('public, max-age=31536000, immutable');
    expect(early.headers.get('content-type')).toContain('javascript');

    const [styles = '', script = ''] = urlsIn(await text('/store/page'));
    expect(await text(script)).toContain('first');
    expect(await text(script)).not.toMatch(/longName|sourceMappingURL/);
    expect(await imagesOf(styles, text)).toEqual(['relative image', 'rooted image']);
    expect((await get('/store/_resources/manifest.json')).status).toBe(404);
  });

  it('changes the names of only what has changed, wherever it is made', async () => {
    const [first, second] = [await build(), await build({ 'public/images/root.avif': 'other' })];
    const changed = second.names.filter((name) => !first.names.includes(name));
    expect(changed.map((name) => path.extname(name))).toEqual(['.css', '.avif']);
  });

  it('fails for a missing image', async () => {
    await expect(build({ 'public/css/part.css': 'a { background: url(/none.png) }' })).rejects.toThrow(
      'public/css/part.css:1: There is no file "/none.png".',
    );
  });
});
