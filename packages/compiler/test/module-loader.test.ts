import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { compile, CompileError, ModuleLoader } from '../src';

/** Runs a file in a process of its own, because Jest has its own stack traces and module cache. */
function runInNode(root, file) {
  const program = `
    const { ModuleLoader } = require(${JSON.stringify(path.join(__dirname, '../dist'))});
    const { result } = new ModuleLoader(process.cwd()).load(require('path').resolve(${JSON.stringify(file)}));
    console.log(JSON.stringify({ result, loadedSwc: Object.keys(require.cache).some((name) => name.endsWith('.node')) }));`;
  return JSON.parse(execFileSync(process.execPath, ['-e', program], { cwd: root, encoding: 'utf8' }));
}

describe('the module loader', () => {
  it('resolves imports with or without an extension, folders and JSON', () => {
    const root = temporaryFolder({
      'main.ts': `import { a } from './a'; import { b } from './b.js'; import { c } from './c'; import d from './d.json';
        import { sep } from 'node:path'; export const result = [a, b, c, d.d, sep];`,
      'a.ts': '\uFEFFexport class A {}\r\nexport const a: number = 1;',
      'b.ts': 'export const b = 2;',
      'c/index.ts': 'export const c = 3;',
      'd.json': '{ "d": 4 }',
    });

    expect(runInNode(root, 'main.ts').result).toEqual([1, 2, 3, 4, path.sep]);
  });

  it("shows the user's own line and column in a stack trace, from the cache too", () => {
    const root = temporaryFolder({
      'main.ts': [
        'interface Erased {',
        '  lines: number;',
        '}',
        'class Shop {',
        '  fail(): Error {',
        "    return new Error('boom');",
        '  }',
        '}',
        'export const result = new Shop().fail().stack;',
      ].join('\n'),
    });
    const frame = `Error: boom\n    at Shop.fail (${path.join(root, 'main.ts')}:6:12)`;

    expect(runInNode(root, 'main.ts')).toEqual({ result: expect.stringContaining(frame), loadedSwc: true });
    expect(runInNode(root, 'main.ts')).toEqual({ result: expect.stringContaining(frame), loadedSwc: false });
  });

  it('compiles again when a file changes or its cache entry is damaged', () => {
    const root = temporaryFolder({ 'main.ts': 'export const result = 1;' });
    const read = () => new ModuleLoader(root).load(path.join(root, 'main.ts')).result;
    const cache = path.join(root, '.sangreal/cache');

    expect(read()).toBe(1);
    writeFiles(root, { 'main.ts': 'export const result = 2;' });
    expect(read()).toBe(2);

    expect(fs.readdirSync(cache)).toHaveLength(1);
    fs.writeFileSync(path.join(cache, fs.readdirSync(cache)[0]), '{"key":');
    expect(read()).toBe(2);
  });

  it.each(['Base.ts', 'User.ts'])('loads a parent that refers to its own subclass, starting from %s', (first) => {
    const root = temporaryFolder({
      'mark.ts': 'export const thunks = []; export const Mark = (thunk) => () => { thunks.push(thunk); };',
      'Base.ts': `import { Mark } from './mark'; import { User } from './User';
        export class Base { @Mark(() => User) author!: User; }`,
      'User.ts': `import { Base } from './Base'; export class User extends Base {}`,
    });
    const loader = new ModuleLoader(root);
    const load = (file): any => loader.load(path.join(root, file));

    load(first);
    expect(load('mark.ts').thunks[0]()).toBe(load('User.ts').User);
  });

  it('forgets a changed file and its importers, and keeps the rest', () => {
    const root = temporaryFolder({
      'top.ts': `export { value } from './middle'; export { kept } from './other';`,
      'middle.ts': `export { value } from './leaf';`,
      'leaf.ts': 'export const value = 1;',
      'other.ts': 'export const kept = {};',
    });
    const loader = new ModuleLoader(root);
    const before = loader.load(path.join(root, 'top.ts'));

    writeFiles(root, { 'leaf.ts': 'export const value = 2;' });
    const forgotten = loader.invalidate([path.join(root, 'leaf.ts')]);
    const after = loader.load(path.join(root, 'top.ts'));

    expect(forgotten.map((file) => path.basename(file))).toEqual(['leaf.ts', 'middle.ts', 'top.ts']);
    expect([before.value, after.value]).toEqual([1, 2]);
    expect(after.kept).toBe(before.kept);
  });

  it('keeps a file that caught the failure of an import, and forgets it when that import is mended', () => {
    const root = temporaryFolder({
      'main.ts': `export let value = 'none'; try { value = require('./extra').value; } catch {}`,
      'extra.ts': 'throw new Error("broken");',
    });
    const loader = new ModuleLoader(root);
    const load = () => loader.load(path.join(root, 'main.ts'));

    expect(load()).toBe(load());
    expect(load().value).toBe('none');

    writeFiles(root, { 'extra.ts': `export const value = 'mended';` });
    loader.invalidate([path.join(root, 'extra.ts')]);
    expect(load().value).toBe('mended');
  });

  it('runs a file again after it threw', () => {
    const root = temporaryFolder({ 'main.ts': 'throw new Error("first");' });
    const loader = new ModuleLoader(root);

    expect(() => loader.load(path.join(root, 'main.ts'))).toThrow('first');
    writeFiles(root, { 'main.ts': 'export const result = 1;' });
    expect(loader.load(path.join(root, 'main.ts')).result).toBe(1);
  });
});

describe('a syntax error', () => {
  it.each([
    ['const a = 1;\n\n\nconst b = ;\nconst c = 3;\n', 4, 'Expression expected'],
    ['class A {\n  show() {\n    return "x;\n  }\n}\n', 3, 'Unterminated string'],
    ['let a = = 1', 1, 'Expression expected'],
  ])('gives the file and line: %j', (source, line, problem) => {
    const attempt = () => compile(source, 'Broken.ts');

    expect(attempt).toThrow(CompileError);
    expect(attempt).toThrow(`Broken.ts:${line}: ${problem}`);
  });
});
