import { temporaryFolder } from '@sangreal/test-support';
import { importPath, Templates } from '../../src/generator/templates';

const templatesOf = (files: Record<string, string>) =>
  temporaryFolder(Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/templates/${name}`, text])));

describe('Templates', () => {
  it("prefers the application's copy, then the plugin's, then the framework's", () => {
    const application = templatesOf({ 'a.tmpl': 'application' });
    const plugin = templatesOf({ 'a.tmpl': 'plugin', 'artefacts/Service.ts.tmpl': 'plugin' });
    const templates = new Templates([application, plugin]);

    expect(templates.render('a.tmpl')).toBe('application');
    expect(templates.render('artefacts/Service.ts.tmpl')).toBe('plugin');
    expect(String(templates.render('app/app/conf/BootStrap.ts'))).toContain('class BootStrap');
  });

  it("escapes nothing, and leaves a view's own tags alone", () => {
    const templates = new Templates([templatesOf({ 'a.tmpl': '\uFEFF[%= type %] <%= title %> ${x}' })]);
    expect(templates.render('a.tmpl', { type: "One<'A'>" })).toBe("One<'A'> <%= title %> ${x}");
  });

  it.each(['utf16le', 'latin1'] as const)('reads a template that was saved as %s', (encoding) => {
    const text = `${encoding === 'latin1' ? '' : '\uFEFF'}// Café [%= name %]`;
    const root = temporaryFolder({ 'src/templates/a.tmpl': Buffer.from(text, encoding) });

    expect(new Templates([root]).render('a.tmpl', { name: 'Noir' })).toBe('// Café Noir');
  });

  it('names the file and line of a mistake', () => {
    const templates = new Templates([templatesOf({ 'a.tmpl': 'one\n[%= nmae %]', 'b.tmpl': '[% if ( %]' })]);

    expect(() => templates.render('a.tmpl')).toThrow(/a\.tmpl:2: nmae is not defined$/);
    expect(() => templates.render('b.tmpl')).toThrow(/^[^\n]*b\.tmpl: [^\n]*$/);
    expect(() => templates.render('c.tmpl')).toThrow('There is no template "c.tmpl".');
  });
});

describe('importPath', () => {
  it('is relative, with no extension', () => {
    expect(importPath('app/domain/Album.ts', 'app/domain/Artist.ts')).toBe('./Artist');
    expect(importPath('test/unit/shop/A.test.ts', 'app/domain/shop/A.ts')).toBe('../../../app/domain/shop/A');
  });
});
