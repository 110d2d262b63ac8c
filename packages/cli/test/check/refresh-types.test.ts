import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder, writeFiles } from '@sangreal/test-support';
import { refreshTypes } from '../../src/check/refresh-types';

const domainClass = (name: string, body: string) =>
  `import { Domain, Property } from 'sangreal';\nexport class ${name} extends Domain { ${body} }`;
const controller = (name: string, body: string, parent = 'Controller') =>
  `import { Controller } from 'sangreal';\nexport class ${name}Controller extends ${parent} { ${body} }`;

function application(files: Record<string, string | Buffer>) {
  const root = temporaryFolder({ 'package.json': '{}' });
  const folder = path.join(root, '.sangreal/types/conventions');

  /** Saves files, and gives the generated files that were written again, by their names up to the first dot. */
  function save(changes: Record<string, string | Buffer> = {}): string[] {
    for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : [])
      fs.utimesSync(path.join(folder, name), 0, 0);
    writeFiles(root, changes);
    refreshTypes({ root });
    return fs
      .readdirSync(folder)
      .flatMap((name) => (fs.statSync(path.join(folder, name)).mtimeMs ? name.split('.')[0] : []));
  }

  function read(stem: string): string | undefined {
    const name = fs.readdirSync(folder).find((each) => each.startsWith(`${stem}.`));
    return name && fs.readFileSync(path.join(folder, name), 'utf8');
  }

  save(files);
  return { root, folder, save, read };
}

const SHOP = {
  'app/domain/Album.ts': domainClass('Album', '@Property() title!: string; @Property() year!: number;'),
  'app/domain/Artist.ts': domainClass('Artist', '@Property() name!: string;'),
  'app/controllers/AlbumController.ts': controller('Album', 'index() {}'),
};

it('writes only the files that change', () => {
  const { save } = application(SHOP);

  expect(save()).toEqual([]);
  expect(save({ 'app/controllers/AlbumController.ts': controller('Album', 'index() { return 1; }') })).toEqual([]);
  expect(save({ 'app/controllers/AlbumController.ts': controller('Album', 'list() {}') })).toEqual(['names']);
  expect(save({ 'app/domain/Artist.ts': domainClass('Artist', '@Property() nick!: string;') })).toEqual(['Artist']);
  expect(save({ 'app/views/a.ejs': '<%= await query\n  .findByTitleAndYear("a", 1) %>' })).toEqual(['Album']);
});

it('removes what is stale, restores what is missing, and leaves other generated types alone', () => {
  const { root, folder, save, read } = application({
    ...SHOP,
    'src/a.ts': 'Album.findByTitleAndYear',
    '.sangreal/types/own.d.ts': '',
  });
  expect(read('Album')).toContain('findByTitleAndYear');

  for (const file of ['app/domain/Artist.ts', 'src/a.ts']) fs.rmSync(path.join(root, file));
  fs.rmSync(path.join(folder, 'names.d.ts'));

  expect(save()).toEqual(['Album', 'artefacts', 'names']);
  expect([read('Artist'), read('Album')?.includes('findByTitleAndYear')]).toEqual([undefined, false]);
  expect(fs.existsSync(path.join(folder, '../own.d.ts'))).toBe(true);
});

it('keeps the types of a file while it does not parse, and allows any action of one that never has', () => {
  const { save, read } = application(SHOP);

  expect(save({ 'app/domain/Album.ts': 'export class Album extends {', 'app/domain/New.ts': '}{' })).toEqual([]);
  save({ 'app/controllers/NewController.ts': 'export class' });
  expect(read('names')).toContain('"new": string;');
});

it('survives a damaged cache, and classes that extend each other', () => {
  const { save, read } = application(SHOP);

  expect(save({ '.sangreal/cache/types.json': '{"version":' })).toEqual([]);
  save({
    'app/domain/A.ts': `import { B } from './B'; export * from './B'; export class A extends B {}`,
    'app/domain/B.ts': `import { A, C } from './A'; export * from './A'; export class B extends A {} export class D extends C {}`,
  });
  expect(read('A')).toBeUndefined();
});

it('runs none of the code', () => {
  const { read } = application({ 'app/domain/Album.ts': `throw new Error();\n${SHOP['app/domain/Album.ts']}` });
  expect(read('Album')).toContain('findByTitle');
});

it.each([
  ['a byte-order mark and CRLF', (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('reads a file that was saved with %s', (_, encode) => {
  const source = `${domainClass('Album', '@Property() año!: number; @Property() étiquette!: string;')}\nAlbum.findByÉtiquetteAndAño`;
  expect(application({ 'app/domain/Album.ts': encode(source) }).read('Album')).toContain('findByÉtiquetteAndAño');
});

it('follows renamed imports, mixins and the options of a property', () => {
  const { read } = application({
    'src/dated.ts': `import { Property } from 'sangreal';
      export function Dated(Base: any) { class WithDates extends Base { @Property() dateCreated!: Date; } return WithDates; }`,
    'app/domain/Domain.ts': `import { Domain as Base, Property as Field } from 'sangreal';
      import { Dated } from '../../src/dated.js';
      export class Domain extends Dated(Base) { @Field({ type: 'uuid' }) key!: string; @Field() live = true; cache = ''; }`,
  });

  const declared = ['findByDateCreatedBetween', 'findByKey,', 'findAllLive', 'findByKeyLike', 'findByCache'];
  expect(declared.map((name) => read('Domain')?.includes(name))).toEqual([true, true, true, false, false]);
});

it('lists only the methods that are actions', () => {
  const methods =
    'a() {} private b() {} protected c() {} #d() {} get e() {} static f() {} g = () => {}; beforeInterceptor() {}';
  const { read } = application({
    'app/controllers/BookAuthorController.ts': controller('BookAuthor', `${methods} render() {} notFound() {}`),
    'app/controllers/OtherController.ts': `import { Base } from 'missing';\n${controller('Other', 'a() {}', 'Base')}`,
  });

  expect(read('names')).toMatch(/"bookAuthor": "a" \| "notFound";\s+"other": string;/);
});

it('allows any mapping name once one is computed', () => {
  const mappings = (name: string) => ({
    'app/conf/ApiUrlMappings.ts': `map('/a', { name: 'a' }); map('/b', { name: ${name} });`,
  });
  const { save, read } = application(mappings("'b'"));
  expect(read('names')).toMatch(/NamedMappings \{\s+"a": true;\s+"b": true;\s+\}/);

  save(mappings('prefix + 1'));
  expect(read('names')).toMatch(/NamedMappings \{\s+\}/);
});

it("covers a plugin that is used in place, and gives its artefacts' classes a log", () => {
  const { read } = application({
    'package.json': JSON.stringify({ sangreal: { plugins: ['./notes'] } }),
    'notes/package.json': JSON.stringify({ name: 'notes', version: '1.0.0' }),
    'notes/NotesPlugin.ts': `export class NotesPlugin { artefactTypes = [{ name: 'stamp', folder: 'stamps', suffix: 'Stamp' }] }`,
    'notes/app/domain/Note.ts': domainClass('Note', '@Property() text!: string;'),
    'notes/app/controllers/NoteController.ts': controller('Note', 'add() { Note.findByTextAndId("a", 1); }'),
    'notes/app/conf/UrlMappings.ts': `map('/', { name: 'alone' })`,
    'notes/app/conf/NotesUrlMappings.ts': `map('/notes', { name: 'notes' })`,
    'app/stamps/DateStamp.ts': 'export class DateStamp {}',
  });

  expect(read('Note')).toContain('findByTextAndId');
  expect(read('names')).toMatch(/"note": "add";[^]*NamedMappings \{\s+"notes": true;\s+\}/);
  expect(read('artefacts')).toContain('interface DateStamp { readonly log: $Logger; }');
});
